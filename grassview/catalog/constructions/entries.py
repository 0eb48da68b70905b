"""The constructions, in the order of the gallery."""

from collections.abc import Iterable
from functools import partial

from grassview.catalog.constructions import codes, fields, lines, planes, polyhedra, reflections, subspaces
from grassview.catalog.constructions.entry import Construction, Parameter
from grassview.catalog.constructions.polyhedra import POLYHEDRA

_LATTICES = [*(f"A{m}" for m in range(2, 17)), *(f"D{m}" for m in range(4, 17)), "E6", "E7", "E8"]
_FACES = [
    *((symbol, n) for symbol in ("3,4,3", "3,3,5", "5,3,3") for n in (1, 2, 3)),
    *(("3," * (m - 2) + last, n) for last in "34" for m in range(4, 9) for n in (2, 3)),
    *(("4" + ",3" * (m - 2), 1) for m in range(2, 17)),
]


def _each(values: Iterable[int | str]) -> list[tuple[int | str]]:
    return [(value,) for value in values]


ENTRIES = (
    Construction(
        "binocular",
        "2 to 5 planes in R⁴",
        "Both codes lie on the equator, and up to four planes some of their points coincide.",
        planes.binocular,
        (Parameter("N", 5, "the number of planes, from 2 to 5"),),
        _each(range(2, 6)),
    ),
    Construction(
        "chordal-3",
        "3 planes, best chordal",
        "Every angle is 60°, so one code shrinks to a single diameter.",
        planes.chordal_3,
    ),
    Construction(
        "geodesic-3",
        "3 planes, best geodesic",
        "Angles of 30° and 90° give up chordal distance to gain geodesic distance.",
        planes.geodesic_3,
    ),
    Construction(
        "icosahedral-6",
        "6 icosahedral planes",
        "Neighbours on one icosahedron are far apart on the other, and the circles form the Hexalink.",
        planes.icosahedral_6,
    ),
    Construction(
        "anti-icosahedral-6",
        "6 anti-icosahedral planes",
        "The chordal distances equal those of the icosahedral six, but the angles vary from pair to pair.",
        planes.anti_icosahedral_6,
    ),
    Construction(
        "prism-10",
        "10 planes from a prism",
        "Three different pairs of angles all give one chordal distance: a regular simplex in R⁹.",
        planes.prism_10,
    ),
    Construction(
        "dodecahedral-10",
        "10 dodecahedral planes",
        "Compare it with the prism, which has less symmetry and keeps its planes farther apart.",
        planes.dodecahedral_10,
    ),
    Construction(
        "24-cell-faces",
        "16 planes of the 24-cell",
        "The 96 triangles fall into 16 parallel classes, which pack worse than 18 planes can.",
        partial(reflections.polytope_faces, "3,4,3", 2),
    ),
    Construction(
        "octahedral-18",
        "18 octahedral planes",
        "Six planes share each vertex of either octahedron, and the embedding is a whole orthoplex.",
        planes.octahedral_18,
    ),
    Construction(
        "cube-octahedral-48",
        "48 cube-octahedral planes",
        "Each vertex of an octahedron goes with every vertex of the cube on the other sphere.",
        planes.cube_octahedral_48,
    ),
    Construction(
        "cube-octahedral-50",
        "50 cube-octahedral planes",
        "Matching cube with cube and octahedron with octahedron fits two more planes at the same distance.",
        planes.cube_octahedral_50,
    ),
    Construction(
        "eisenstein-9",
        "9 planes in R⁶",
        "These are complex lines, so multiplying by any phase fixes them all and the group is infinite.",
        subspaces.eisenstein_9,
    ),
    Construction(
        "hexacode-28",
        "28 hexacode planes in R⁶",
        "A fine code can make a poor packing: see how far the optimizer climbs from here.",
        codes.hexacode_28,
    ),
    Construction(
        "simplex-7-3",
        "28 3-spaces in R⁷",
        "The heat map is one colour, and R⁷ has no room for a larger simplex.",
        subspaces.simplex_7_3,
    ),
    Construction(
        "simplex-8-2",
        "28 planes in R⁸",
        "Four orbits of a rotation of order 7 make one regular simplex.",
        subspaces.simplex_8_2,
    ),
    Construction(
        "orthoplex-70",
        "70 4-spaces in R⁸",
        "Each subspace is equally far from all the others but its complement: a whole orthoplex in R³⁵.",
        subspaces.orthoplex_70,
    ),
    Construction(
        "polyhedron",
        "Diameters of a polyhedron",
        "Show the hull to see the solid, or use it as one side of a matching.",
        lambda solid: POLYHEDRA[solid](),
        (Parameter("solid", "pentakis-dodecahedron", "the polyhedron", tuple(POLYHEDRA)),),
        _each(POLYHEDRA),
    ),
    Construction(
        "lines-3-55",
        "55 lines in R³",
        "Forty lines lock each other in place and leave fifteen to rattle.",
        polyhedra.lines_3_55,
    ),
    Construction(
        "lines-4-40",
        "40 lines in R⁴",
        "Two perpendicular octagons have two tori of points between them.",
        lines.lines_4_40,
    ),
    Construction(
        "lines-5-16",
        "16 lines in R⁵",
        "Orbits of 6 and 10 lines touch only each other, at the orthoplex bound.",
        lines.lines_5_16,
    ),
    Construction(
        "lines-6-22",
        "22 lines in R⁶",
        "The six axes fit between sixteen equiangular diagonals of the cube.",
        lines.lines_6_22,
    ),
    Construction(
        "lines-7-28",
        "28 lines in R⁷",
        "All 378 angles are equal, and no larger equiangular set fits in R⁷.",
        partial(lines.touching, "E8", 2),
    ),
    Construction(
        "lines-7-63",
        "63 lines in R⁷",
        "The roots of E₇ make only angles of 60° and 90°, and meet Levenshtein's bound.",
        partial(reflections.root_lines, "E7"),
    ),
    Construction(
        "lines-7-64",
        "64 lines in R⁷",
        "Squeezing E₇ makes room for one more line, at a cost of a degree and a half.",
        lines.lines_7_64,
    ),
    Construction(
        "lines-8-36",
        "36 lines in R⁸",
        "Each line is a pair out of nine points, and an angle tells whether two pairs meet.",
        lines.lines_8_36,
    ),
    Construction(
        "lines-9-48",
        "48 lines in R⁹",
        "Remove a few lines and optimize: the rest hardly find a use for the room.",
        lines.lines_9_48,
    ),
    Construction(
        "lines-10-16",
        "16 lines in R¹⁰",
        "The words of a binary code give equiangular lines at the simplex bound.",
        codes.lines_10_16,
    ),
    Construction(
        "lines-12-39",
        "39 lines in R¹²",
        "Thirteen perpendicular triples come from the lines of a projective plane.",
        lines.lines_12_39,
    ),
    Construction(
        "lines-13-52",
        "52 lines in R¹³",
        "Each line of a projective plane gives four perpendicular lines, and all other angles are equal.",
        lines.lines_13_52,
    ),
    Construction(
        "nordstrom-robinson",
        "128 lines in R¹⁶",
        "The heat map shows eight orthonormal bases, with one angle between any two of them.",
        codes.nordstrom_robinson,
    ),
    Construction(
        "unbiased-bases",
        "Mutually unbiased bases",
        "Adding the axes to a Kerdock code loses nothing, and reaches the orthoplex bound.",
        codes.unbiased_bases,
        (Parameter("m", 4, "4 or 16"),),
        _each((4, 16)),
    ),
    Construction(
        "diplo-simplex",
        "Diplo-simplex",
        "The m + 1 axes of a regular simplex can be permuted in every way.",
        lines.diplo_simplex,
        (Parameter("m", 4, "the dimension"),),
        _each(range(2, 17)),
    ),
    Construction(
        "roots",
        "Root system",
        "The reflection along any one line permutes all the others.",
        reflections.root_lines,
        (Parameter("system", "E6", "a name such as A4, B3, D5, E8, F4 or H4"),),
        _each([*_LATTICES, *(f"B{m}" for m in range(2, 17)), "F4", "G2", "H2", "H3", "H4"]),
    ),
    Construction(
        "touching",
        "Spheres of a lattice",
        "The spheres that touch one sphere are 60° apart or more, and those that touch two 70.5°.",
        lines.touching,
        (
            Parameter("lattice", "E7", "a root lattice, or L9 for the laminated one"),
            Parameter("spheres", 2, "how many they touch, 1 or 2"),
        ),
        [("L9", 1), *((lattice, 2) for lattice in [*_LATTICES[1:], "L9"])],
    ),
    Construction(
        "conference",
        "Symmetric conference matrix",
        "There are twice as many lines as dimensions, all at one angle.",
        fields.conference,
        (Parameter("order", 10, "1 more than a prime power, and 2 mod 4"),),
        _each((6, 10, 14, 18, 26, 30)),
    ),
    Construction(
        "skew-conference",
        "Skew conference matrix",
        "Both angles of every pair of planes are the same: the packing is equi-isoclinic.",
        fields.skew_conference,
        (Parameter("order", 8, "a multiple of 4"),),
        _each((4, 8, 12, 16)),
    ),
    Construction(
        "binary-code",
        "Linear binary code",
        "Words that differ in d of m places give lines with d_c² = 4d(m − d)/m².",
        partial(codes.field_code, 1),
        (Parameter("rows", "1101000,0110100,0011010,0001101", "generator rows, joined by commas"),),
        [(), *((",".join("0" * k + "11" + "0" * (m - 2 - k) for k in range(m - 1)),) for m in range(3, 11))],
    ),
    Construction(
        "binary-words",
        "Any binary code",
        "A word and its complement are the two ends of one line.",
        codes.binary_words,
        (Parameter("words", "00000,11000,01100,00110,00011,10001", "the words, joined by commas"),),
    ),
    Construction(
        "field-code",
        "Linear code over GF(2ⁿ)",
        "Each symbol becomes a column of n signs, and each word of full rank a subspace.",
        codes.field_code,
        (
            Parameter("n", 2, "bits to a symbol, from 1 to 4"),
            Parameter("rows", "10122,01221", "generator rows, a hexadecimal digit to a symbol"),
        ),
    ),
    Construction(
        "reed-solomon",
        "Reed–Solomon code",
        "The histogram shows how little the code's distance says about the subspaces' distance.",
        codes.reed_solomon,
        (
            Parameter("n", 3, "bits to a symbol, from 2 to 4"),
            Parameter("m", 7, "the length, at most 2ⁿ"),
            Parameter("k", 3, "the dimension of the code"),
        ),
        [(2, 4, 2), (2, 4, 3), *((3, m, k) for m in range(5, 9) for k in (2, 3))],
    ),
    Construction(
        "polytope-faces",
        "Faces of a regular polytope",
        "Parallel faces give one subspace, and faces that share an edge give a zero angle.",
        reflections.polytope_faces,
        (
            Parameter("symbol", "3,3,5", "the Schläfli symbol"),
            Parameter("n", 2, "the dimension of the faces"),
        ),
        _FACES,
    ),
    Construction(
        "orbit",
        "Orbit of a subspace",
        "The more of the group fixes the first subspace, the fewer there are and the farther apart.",
        reflections.group_orbit,
        (
            Parameter("group", "H3", "a root system, or orthogonal matrices (K, m, m)"),
            Parameter("subspace", "1,2,3", "spanning vectors, such as 1,0,0;0,1,1"),
        ),
    ),
    Construction(
        "shor-sloane",
        "Shor and Sloane's orthoplex",
        "The m² + m − 2 subspaces of half the dimension fill every vertex of an orthoplex.",
        subspaces.shor_sloane,
        (Parameter("m", 8, "a power of 2"),),
        _each((2, 4)),
    ),
    Construction(
        "quadratic-residue",
        "Quadratic residue simplex",
        "The p(p + 1)/2 subspaces of G(p, (p − 1)/2) make the largest simplex that fits.",
        fields.quadratic_residue,
        (Parameter("p", 7, "3, or a prime that is 7 mod 8"),),
        _each((3, 7)),
    ),
)
