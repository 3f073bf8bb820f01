package spoor_test

import (
	"context"
	"fmt"
	"log"
	"path"

	"github.com/spoor-sast/spoor"
)

func ExampleScan() {
	r, err := spoor.Scan(context.Background(), spoor.Options{Paths: []string{"examples/bookshop"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range r.Findings {
		source := f.Sources[0]
		fmt.Printf("%s in %s:%d, from %s:%d\n", f.Rule, path.Base(f.Sink.File), f.Sink.Line, path.Base(source.File), source.Line)
	}
	// Output:
	// sql-injection in Catalog.java:20, from BookController.java:21
	// path-traversal in Covers.java:14, from BookController.java:32
	// command-injection in labels.js:6, from server.js:18
	// xss in server.js:9, from server.js:9
}
