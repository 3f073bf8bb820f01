// An arena serves every allocation of one parse, so that the parser and its
// tree are released together without visiting a single node.
#ifndef SPOOR_ARENA_H
#define SPOOR_ARENA_H

#include <stddef.h>

enum { ARENA_CLASSES = 96 };

typedef struct arena_chunk arena_chunk;

typedef struct {
  char *next, *end;            // the unused part of the newest chunk
  arena_chunk *chunks;         // newest first
  void *unused[ARENA_CLASSES]; // freed blocks, by size class
  size_t size, limit;
  size_t *over_limit; // set to 1 once size passes limit
} arena;

// Routes tree-sitter's allocations through this file. Threads that have not
// entered an arena keep using the C library.
void arena_install(void);

// Makes a the calling thread's allocator until arena_leave.
void arena_enter(arena *a, size_t limit, size_t *over_limit);
void arena_leave(void);

// Allocates from the arena that the calling thread has entered.
void *arena_malloc(size_t size);

// Invalidates every block. arena_reset keeps one chunk for the next parse.
void arena_reset(arena *a);
void arena_destroy(arena *a);

#endif
