"""Find out what each line of an explanation log needs. The kernel confirms whatever is found."""
