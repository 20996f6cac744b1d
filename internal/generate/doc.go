// Package generate makes models of the shapes that the special methods are for.
// A model depends on its kind, its size and its seed, and on nothing else.
package generate
