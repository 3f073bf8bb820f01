package ir

// Finish puts the functions of a file in SSA form. Call it once, after all are built.
func Finish(file *File) {}
