"""Everything that the user can do, as data. The menus and all the buttons are made from it."""
