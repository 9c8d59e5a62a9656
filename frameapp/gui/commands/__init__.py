"""The menus, each with the code behind its entries."""
