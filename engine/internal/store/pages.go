package store

// Rows and columns lie in pages, so growing copies nothing, leaves no garbage and wastes less than a page.
const (
	pageBits = 10
	pageRows = 1 << pageBits
)

// column is an array of numbers that are 0 until they are written.
type column []*[pageRows]uint32

// blank stands for every page that has not been written.
var blank [pageRows]uint32

func (c column) get(i uint32) uint32 {
	if page := int(i >> pageBits); page < len(c) {
		return c[page][i%pageRows]
	}
	return 0
}

// cell returns the place to write a number.
func (c *column) cell(i uint32) *uint32 {
	page := int(i >> pageBits)
	if page >= len(*c) || (*c)[page] == &blank {
		c.allocate(page)
	}
	return &(*c)[page][i%pageRows]
}

func (c *column) allocate(page int) {
	for len(*c) <= page {
		*c = append(*c, &blank)
	}
	(*c)[page] = new([pageRows]uint32)
}

// Row is the values of one row.
func (t *Table) Row(row int) []uint32 {
	at := row % pageRows * t.width
	return t.pages[row>>pageBits][at : at+t.width : at+t.width]
}

// Run is the values of some rows from lo on that lie side by side: at least one, and none from hi on.
func (t *Table) Run(lo, hi int) []uint32 {
	first := lo &^ (pageRows - 1)
	return t.pages[lo>>pageBits][(lo-first)*t.width : min(hi-first, pageRows)*t.width]
}

// push adds a row. For a few values a loop beats the call that copy makes.
func (t *Table) push(tuple []uint32) {
	if t.count == t.room {
		t.extend()
	}
	row := t.Row(t.count)
	for c, v := range tuple[:len(row)] {
		row[c] = v
	}
	t.count++
}

// extend makes room for more rows. Most tables are small, so the first page grows by doubling.
func (t *Table) extend() {
	if t.room >= pageRows {
		t.pages, t.room = append(t.pages, make([]uint32, pageRows*t.width)), t.room+pageRows
		return
	}
	t.room = max(2*t.room, 8)
	page := make([]uint32, t.room*t.width)
	if t.count > 0 {
		copy(page, t.pages[0])
	}
	t.pages = [][]uint32{page}
}

// reserve makes room for n more values. It grows by half, where append would copy a long array many more times.
func reserve(s []uint32, n int) []uint32 {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]uint32, 0, len(s)+len(s)/2+n), s...)
}
