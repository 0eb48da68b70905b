"""The public `Tour`."""

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats, Ints
from grassview.base.checks import file_path, indices_within
from grassview.base.errors import InputError
from grassview.base.wording import counted, shown
from grassview.data.dataset import DEFAULT_COMPONENTS, MAX_DIRECT_COLUMNS
from grassview.data.preparation import Preparation
from grassview.data.selection import SELECTION_LABEL
from grassview.data.table import Role
from grassview.geometry.packing import orthonormalize
from grassview.render.movies import MOVIE_SPEED
from grassview.render.presentation import Style
from grassview.render.video import DEFAULT_FPS
from grassview.tour.indices import known_index
from grassview.tour.path import TourPath
from grassview.tour.plan import Plan, axis_named
from grassview.touring import arguments, notebook
from grassview.touring.saving import Export
from grassview.touring.state import TourState

if TYPE_CHECKING:
    from grassview.gui.window import Window
    from grassview.web.widget import TourWidget


class Tour:
    """A tour of a table: to compute with, to save, to play in a notebook, or to open in the window.

    As the last value of a Jupyter cell it plays inline. What is selected and shown there, or in the window,
    comes back as `selection` and `frame`.

    Parameters
    ----------
    data : array_like of shape (rows, columns), pandas or polars frame, AnnData, or path
        The table. Its values are copied.
    columns : list of str or int, optional
        The columns to tour, by name or position. The default is every measurement.
    scaling : {"standardise", "range", "sphere", "none"}
        What is done to the centred columns.
    components : int, optional
        Tour this many principal components. Above 64 columns the default is 10.
    impute : bool
        Fill gaps with the column's mean. Otherwise a row with a gap is left out.
    sheet : str, optional
        A workbook's sheet, or the entry of an AnnData's ``obsm``.
    kind : {"packed", "contact", "grand", "little", "local", "guided"}
        Packed planes in their shortest or their contact cycle, random ones, axes, excursions from the first
        columns, or the climb of `index`.
    dimension : {1, 2, 3}
        Tour through lines, shown as densities, through planes, or through 3-spaces.
    planes : int, Packing, array_like of shape (N, dimension, m), or path
        How many planes to visit (50 by default); or a packing, which is put in the order of its cycle; or
        the planes themselves or a file of them, which are visited as they stand.
    hold : str or int, optional
        A column whose axis stays still while the others tour.
    index : {"holes", "central-mass", "lda", "pda", "dcor", "stripes"}
        What a guided tour climbs.
    classes : str or array_like of shape (rows,), optional
        The classes for "lda" and "pda". The default is the colour.
    seed : int
        For random planes, and for the search where the atlas lacks a packing.
    color : str or array_like of shape (rows,), optional
        A column, or classes, amounts, dates or colours. The default is the best label, and "" is none.
    palette : dict, list or str, optional
        The classes' colours: by class, in turn, or as the name of a column of colours.
    lines : str or array_like of shape (K, 2), optional
        Join rows: "order", each to the next; a column, within its classes or along its dates; "nearest",
        for a wireframe; or pairs of positions.
    sage : bool or float
        Magnify the centre, where wide data piles up. A number is the strength, and True is 1.
    beside : pair of str, array_like of shape (rows, 2), or str, optional
        A fixed plot beside the tour: two columns, coordinates, or a key of ``obsm`` such as "X_umap".
    hover : list of str, optional
        More columns for a page or notebook to show for the row under the pointer.

    Examples
    --------
    >>> data = np.random.default_rng(0).normal(size=(200, 5))
    >>> tour = Tour(data, color=data[:, 0] > 0, planes=12)
    >>> tour.frames(100).shape
    (100, 2, 5)
    >>> tour.selection = [3, 5]
    >>> tour.project(data[tour.selection]).shape
    (2, 2)
    """

    def __init__(
        self,
        data: Any,
        *,
        columns: Any = None,
        scaling: str = "standardise",
        components: int | None = None,
        impute: bool = False,
        sheet: str | None = None,
        kind: str = "packed",
        dimension: int = 2,
        planes: Any = None,
        hold: str | int | None = None,
        index: str = "holes",
        classes: Any = None,
        seed: int = 0,
        color: Any = None,
        palette: Any = None,
        lines: Any = None,
        sage: bool | float = False,
        beside: Any = None,
        hover: Any = (),
    ) -> None:
        table = arguments.table_of(data, sheet)
        self._layout = table.names()
        self._sheet = sheet
        if columns is not None:
            columns = arguments.column_names(table, columns, "columns")
            table = arguments.with_measurements(table, columns)
        if hold is not None and not isinstance(hold, str):
            hold = arguments.column_name(table, hold)
        if color is not None and not (isinstance(color, str) and not color):
            table, color = arguments.with_values(table, color, "color")
        if classes is not None:
            table, classes = arguments.with_values(table, classes, "classes")
        if beside is not None:
            table, beside = arguments.with_side_columns(table, beside, data)
        if components is None and len(table.names(Role.MEASUREMENT)) > MAX_DIRECT_COLUMNS:
            components = DEFAULT_COMPONENTS
        if not isinstance(impute, bool | np.bool_):
            raise InputError(f"impute must be True or False, not {shown(impute)}")
        preparation = Preparation(scaling, "impute" if impute else "drop", components, columns)
        dataset = preparation.apply(table)
        held = axis_named(dataset, hold)
        plan = Plan.of(len(dataset.names), dimension=dimension, kind=kind, held=held, seed=seed)
        strength = None if sage is False else 1.0 if sage is True else sage
        style = Style(color, palette, lines, strength, beside, arguments.column_names(table, hover, "hover"))
        self._state = TourState(
            preparation, style.present(dataset, dimension), plan, known_index(index), classes
        )
        arguments.choose_planes(self._state, planes)
        self._window: Window | None = None

    @property
    def names(self) -> tuple[str, ...]:
        """The m axes of the tour: the columns, or the principal components."""
        return self._state.shown.dataset.names

    @property
    def points(self) -> Floats:
        """The centred and scaled rows, shape (rows used, m), in single precision."""
        return self._state.shown.scene.points  # type: ignore[return-value]

    @property
    def rows(self) -> Ints:
        """The position in the data of each of `points`. Rows with gaps may be left out."""
        return self._state.shown.dataset.rows.copy()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was dropped, set aside or guessed."""
        return (*self._state.shown.dataset.table.all_notes, *self._state.shown.dataset.notes)

    @property
    def path(self) -> TourPath:
        """The geodesics through the planes."""
        return self._state.route.path

    @property
    def planes(self) -> Floats:
        """The planes in the order of their visits, shape (N, dimension, m), each as orthonormal rows."""
        return self.path.planes

    @property
    def frame(self) -> Floats:
        """The view on show, shape (dimension, m). Setting it pauses the widget and the window there."""
        return self._state.frame.copy()

    @frame.setter
    def frame(self, rows: ArrayLike) -> None:
        self._state.shown_frame = self._checked_frame(rows)
        self._state.tell("frame")

    def _checked_frame(self, rows: ArrayLike) -> Floats:
        frame = orthonormalize(rows)
        shape = (self._state.plan.dimension, len(self.names))
        if frame.shape != shape:
            raise InputError(f"a frame of this tour has shape {shape}, not {frame.shape}")
        return frame

    @property
    def selection(self) -> Ints:
        """The positions in the data of the selected rows. Set it to positions, a mask or None."""
        return self._state.shown.selection

    @selection.setter
    def selection(self, rows: ArrayLike | None) -> None:
        count = self._state.shown.dataset.table.rows
        try:
            chosen = np.asarray([] if rows is None else rows)
        except ValueError:
            raise InputError(f"the selection must be positions or a mask, not {shown(rows)}") from None
        if chosen.dtype == bool:
            if chosen.shape != (count,):
                raise InputError(
                    f"a mask needs one value for each of the {count:,} rows, not shape {chosen.shape}"
                )
            chosen = np.flatnonzero(chosen)
        self._state.select(indices_within(chosen, "the selection", count))

    def frames(self, count: int = 100) -> Floats:
        """Evenly spaced frames of one lap.

        Parameters
        ----------
        count : int
            How many.

        Returns
        -------
        ndarray, shape (count, dimension, m)
            Orthonormal rows, which apply to `points`.

        Examples
        --------
        >>> Tour(np.random.default_rng(0).normal(size=(50, 6)), dimension=3, kind="grand").frames(8).shape
        (8, 3, 6)
        """
        return self.path.lap(count)

    def project(self, data: Any = None, frame: ArrayLike | None = None) -> Floats:
        """Where rows lie in a view. New rows get the centre, scale and components of the toured ones.

        Parameters
        ----------
        data : array_like, frame, AnnData or path, optional
            New rows, laid out as the tour's data was. A row with a gap gives NaN unless gaps are imputed.
            The default is `points`.
        frame : array_like, shape (dimension, m), optional
            The view. The default is `frame`.

        Returns
        -------
        ndarray, shape (rows, dimension)

        Examples
        --------
        >>> tour = Tour([[0.0, 1.5], [2.0, 0.5], [4.0, 2.5]])
        >>> tour.project([[6.0, 1.5]], np.eye(2))
        array([[2., 0.]])
        """
        dataset = self._state.shown.dataset
        axes = self.frame if frame is None else self._checked_frame(frame)
        if data is None:
            return self._state.shown.scene.projected(axes)
        return (
            dataset.transform(arguments.new_rows(data, self._layout, dataset.columns, self._sheet)) @ axes.T
        )

    def name_selection(self, name: str, column: str = SELECTION_LABEL) -> None:
        """Make the selected rows a class, and colour by its column. A saved ``.csv`` then has that column.

        Parameters
        ----------
        name : str
            The class.
        column : str
            The label that holds it, which is made if need be.

        Examples
        --------
        >>> tour = Tour(np.random.default_rng(0).normal(size=(4, 3)))
        >>> tour.selection = [1, 2]
        >>> tour.name_selection("odd")
        >>> tour.labels("selection")
        ['', 'odd', 'odd', '']
        """
        self._state.present(self._state.shown.with_class(name, column))

    def labels(self, column: str = SELECTION_LABEL) -> list[str]:
        """A column as text, such as the classes that were named in the window.

        Parameters
        ----------
        column : str
            Its name.

        Returns
        -------
        list of str
            One for each row of the data, empty where there is none.

        Examples
        --------
        >>> Tour({"a": [0.5, 1.5, 4.0], "b": [2.5, 0.1, 3.0], "kind": ["u", "v", "u"]}).labels("kind")
        ['u', 'v', 'u']
        """
        table = self._state.shown.dataset.table
        found = table.column(arguments.column_name(table, column))
        return [found.text(row) for row in range(table.rows)]

    def save(
        self,
        path: Any,
        *,
        frames: int | None = None,
        size: int | None = None,
        fps: int = DEFAULT_FPS,
        speed: float = MOVIE_SPEED,
    ) -> None:
        """Save the tour, in the form that the suffix asks for.

        Parameters
        ----------
        path : str or Path
            ``.html`` is a page that plays it, and holds the columns that it shows. ``.gif`` and ``.mp4`` are
            a loop. ``.png``, ``.svg`` and ``.pdf`` are the present view, and ``.csv`` and ``.tsv`` its rows
            with their labels and selection. ``.npy`` is `planes`, as are tourr's ``.rda`` and ``.rds``.
        frames : int, optional
            The length of a movie; or save this many frames in place of the planes.
        size : int, optional
            A picture's height in pixels.
        fps : int
            A movie's frames a second.
        speed : float
            A movie's radians a second, unless `frames` is given.

        Examples
        --------
        >>> Tour(np.random.default_rng(0).normal(size=(50, 4))).save("tour.html")
        """
        export = Export(file_path(path), frames, size, fps, speed)
        export.write(self._state.shown, self._state.player(), self._state.route.description, warnings.warn)

    def widget(self) -> "TourWidget":
        """The notebook widget, for use in a layout. It needs the package anywidget.

        Returns
        -------
        anywidget.AnyWidget
            Its traits ``selected`` and ``frame`` can be observed.

        Examples
        --------
        >>> tour = Tour(np.random.default_rng(0).normal(size=(50, 4)))
        >>> tour.widget().observe(lambda change: print(tour.selection), "selected")
        >>> tour.selection = [7]
        [7]
        """
        return notebook.linked_widget(self._state, self.notes)

    def show(self, block: bool | None = None) -> "Window":
        """Open the tour in the window. The selection, named classes and view come back from it.

        Parameters
        ----------
        block : bool, optional
            Whether to wait for the window to close. The default is to wait, except in IPython.

        Returns
        -------
        Window
            It has a method ``close``. A tour has one window at a time.

        Examples
        --------
        >>> tour = Tour(np.random.default_rng(0).normal(size=(500, 6)))
        >>> tour.show()  # doctest: +SKIP
        >>> chosen = tour.selection
        """
        from grassview.gui.tour.show import show_window
        from grassview.touring.window import link_window

        def prepare(window: "Window") -> None:
            link_window(self._state, window)
            self._window = window
            window.closed.connect(lambda: setattr(self, "_window", None))

        if self._window is None:
            return show_window(prepare, block)
        self._window.activateWindow()
        return self._window

    def _repr_mimebundle_(self, **options: Any) -> Any:
        try:
            widget = self.widget()
        except InputError:
            return {"text/html": notebook.framed_page(self._state, self.notes), "text/plain": repr(self)}
        bundle, metadata = widget._repr_mimebundle_(**options) or ({}, {})
        return {**bundle, "text/plain": repr(self)}, metadata

    def __repr__(self) -> str:
        size = f"{counted(len(self.points), 'row')} and {len(self.names)} axes"
        return f"<Tour of {size}: {'; '.join([self._state.plan.kind, *self.notes])}>"


def show_tour(data: Any, *, block: bool | None = None, **options: Any) -> "Window":
    """Open a table's tour in the window. This is ``Tour(data, **options).show(block)``.

    Keep the `Tour` instead if you want the selection or the view back.

    Parameters
    ----------
    data : array_like of shape (rows, columns), pandas or polars frame, AnnData, or path
        The table.
    block : bool, optional
        Whether to wait for the window to close. The default is to wait, except in IPython.
    **options
        Any of `Tour`'s, such as `color`, which is a column's name or a value for each row.

    Returns
    -------
    Window
        It has a method ``close``.

    Examples
    --------
    >>> data = np.random.default_rng(0).normal(size=(500, 6))
    >>> show_tour(data, color=data[:, 0] > 0)  # doctest: +SKIP
    """
    return Tour(data, **options).show(block)
