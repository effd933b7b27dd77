"""The discrete baseline: a genetic algorithm on giant tours, after Hanshar and Ombuki-Berman."""
