"""Ruin and recreate by string removal, after Christiaens and Vanden Berghe's SISR."""
