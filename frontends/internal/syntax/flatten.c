#include "flatten.h"

#include <stdlib.h>

enum { ERROR_SYMBOL = 0xFFFF };

// Kind 0, the end of input, is never visible, so it stands for ERROR.
static flat_node describe(TSNode n, uint32_t parent, uint16_t field) {
  uint16_t symbol = ts_node_symbol(n);
  bool error = symbol == ERROR_SYMBOL;
  uint8_t flags = (ts_node_is_named(n) ? FLAT_NAMED : 0) | (error ? FLAT_ERROR | FLAT_HAS_ERROR : 0);
  if (ts_node_has_error(n)) flags |= FLAT_HAS_ERROR | (ts_node_is_missing(n) ? FLAT_MISSING : 0);
  return (flat_node){ts_node_start_byte(n), ts_node_end_byte(n), parent, 0, 0, error ? 0 : symbol, field, flags};
}

static flat_status flatten(flat_parser *p, TSNode root, uint32_t max_depth) {
  uint32_t total = ts_node_descendant_count(root);
  flat_node *nodes = p->nodes = arena_malloc(total * sizeof *nodes);
  p->comments = arena_malloc(total * sizeof *p->comments);
  nodes[0] = describe(root, 0, 0);
  nodes[0].first = 1;
  p->node_count = 1 + ts_node_child_count(root);
  p->comment_count = 0;

  TSTreeCursor cursor = ts_tree_cursor_new(root);
  if (!ts_tree_cursor_goto_first_child(&cursor)) return FLAT_OK;
  for (uint32_t parent = 0, depth = 1;;) {
    TSNode n = ts_tree_cursor_current_node(&cursor);
    if (ts_node_is_extra(n) && ts_node_symbol(n) != ERROR_SYMBOL) {
      p->comments[p->comment_count++] = (flat_span){ts_node_start_byte(n), ts_node_end_byte(n)};
    } else {
      uint32_t self = nodes[parent].first + nodes[parent].count++;
      nodes[self] = describe(n, parent, ts_tree_cursor_current_field_id(&cursor));
      uint32_t children = ts_node_child_count(n);
      if (children > 0 && ts_tree_cursor_goto_first_child(&cursor)) {
        if (++depth > max_depth) {
          p->deepest = nodes[self].start;
          return FLAT_TOO_DEEP;
        }
        nodes[self].first = p->node_count;
        p->node_count += children;
        parent = self;
        continue;
      }
    }
    while (!ts_tree_cursor_goto_next_sibling(&cursor)) {
      if (--depth == 0) return FLAT_OK;
      ts_tree_cursor_goto_parent(&cursor);
      parent = nodes[parent].parent;
    }
  }
}

flat_status flat_parse(flat_parser *p, const TSLanguage *language, const char *text, uint32_t length,
                       uint32_t max_depth, size_t max_memory) {
  flat_status status = FLAT_BAD_GRAMMAR;
  arena_enter(&p->memory, max_memory, &p->stop);
  TSParser *parser = ts_parser_new();
  if (ts_parser_set_language(parser, language)) {
    ts_parser_set_cancellation_flag(parser, &p->stop);
    TSTree *tree = ts_parser_parse_string(parser, NULL, text, length);
    status = tree ? flatten(p, ts_tree_root_node(tree), max_depth) : FLAT_STOPPED;
  }
  arena_leave();
  return status;
}

void flat_reset(flat_parser *p) { arena_reset(&p->memory); }

void flat_delete(flat_parser *p) {
  arena_destroy(&p->memory);
  free(p);
}
