"""Why one environment is harder than another: conditions of use, and life against them."""
