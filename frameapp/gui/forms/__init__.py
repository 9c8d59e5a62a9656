"""Fields, and the widgets that edit them. The inspector, the tables and the dialogs share these."""
