package comm

// The collectives of a method lie deep within the phases that all methods share, and
// after one has failed nothing that those could go on with is sound. So its error
// goes to the top of the rank as a panic.
type failure struct{ error }

// Must ends the rank's work if err is not nil. A caller must have deferred Catch.
func Must(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Catch stores the error of Must, when it is deferred. Any other panic goes on.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.error
	default:
		panic(cause)
	}
}
