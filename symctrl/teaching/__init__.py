"""For instructors and students: variants, practice and marking."""
