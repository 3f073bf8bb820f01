package pointsto

// CauseWidened is the cause of a diagnostic about a set that was too large to follow in full.
//
// Deprecated: a widened set covers all its objects and needs no diagnostic. What is given up is an ir.Loss.
const CauseWidened = "widened"
