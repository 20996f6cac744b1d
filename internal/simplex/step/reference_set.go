package step

// InReference reports whether variable j is in the reference set of the Devex
// weights, for a method whose pivot row is not ordered by variable.
func (p *RowPricing) InReference(j int32) bool { return p.inReference[j] }
