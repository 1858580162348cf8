"""From rows of cells to records: finding a sheet's tables, understanding their headers, and reading their values."""
