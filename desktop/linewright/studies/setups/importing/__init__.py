"""Read bills of material and demand as plants keep them."""
