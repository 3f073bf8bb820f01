// Package packcheck tests the built-in packs against the libraries that they describe. Its tests
// fetch and run those, so they skip unless `make check-packs` starts them.
package packcheck
