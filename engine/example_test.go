package engine_test

import (
	"context"
	"log"
	"os"

	"github.com/spoor-sast/spoor/engine"
)

func Example() {
	program, err := engine.Compile(engine.Source{Name: "reach.dl", Text: `
		.decl Edge, Path(from: number, to: number)
		Path(x, y) :- Edge(x, y).
		Path(x, z) :- Path(x, y), Edge(y, z).`})
	if err != nil {
		log.Fatal(err)
	}
	db, err := program.New(engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	db.Relation("Edge").Insert(1, 2)
	db.Relation("Edge").Insert(2, 3)
	if err := db.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	if err := db.Relation("Path").WriteFacts(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1	2
	// 2	3
	// 1	3
}
