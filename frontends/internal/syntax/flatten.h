// Parses a file and copies its tree into flat arrays.
#ifndef SPOOR_FLATTEN_H
#define SPOOR_FLATTEN_H

#include "arena.h"
#include "runtime.h"

enum { FLAT_NAMED = 1, FLAT_MISSING = 2, FLAT_HAS_ERROR = 4, FLAT_ERROR = 8 };

// Laid out as node in node.go. A node's children are adjacent.
typedef struct {
  uint32_t start, end, parent, first, count;
  uint16_t kind;
  uint8_t field, flags;
} flat_node;

// Laid out as Span in node.go.
typedef struct {
  uint32_t start, end;
} flat_span;

typedef enum { FLAT_OK, FLAT_STOPPED, FLAT_TOO_DEEP, FLAT_BAD_GRAMMAR } flat_status;

// The arrays lie in the arena, and last until it is reset.
typedef struct {
  arena memory;
  size_t stop; // any thread may set this to end the parse
  flat_node *nodes;
  flat_span *comments;
  uint32_t node_count, comment_count;
  uint32_t deepest; // where FLAT_TOO_DEEP arose
} flat_parser;

flat_status flat_parse(flat_parser *p, const TSLanguage *language, const char *text, uint32_t length,
                       uint32_t max_depth, size_t max_memory);

void flat_reset(flat_parser *p);
void flat_delete(flat_parser *p);

#endif
