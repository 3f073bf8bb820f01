#include "arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

// Blocks up to SMALL bytes come in steps of STEP, larger ones in powers of
// two. The word before a block holds its capacity.
enum { STEP = 16, SMALL = 512, CHUNK = 2 << 20 };

struct arena_chunk {
  arena_chunk *older;
  size_t size;
};

static _Thread_local arena *current;

static void *checked(void *p) {
  if (!p) {
    fputs("spoor: out of memory while parsing\n", stderr);
    _Exit(2);
  }
  return p;
}

static inline size_t capacity_for(size_t size) {
  if (size <= SMALL) return size ? (size + STEP - 1) & ~(size_t)(STEP - 1) : STEP;
  return (size_t)1 << (64 - __builtin_clzll(size - 1));
}

static inline size_t class_of(size_t capacity) {
  return capacity <= SMALL ? capacity / STEP - 1 : SMALL / STEP + __builtin_ctzll(capacity);
}

static inline size_t capacity_of(void *block) { return ((size_t *)block)[-1]; }

static void use_chunk(arena *a, arena_chunk *c) {
  a->chunks = c;
  a->next = (char *)(c + 1);
  a->end = a->next + c->size;
  a->size += c->size;
}

static void grow(arena *a, size_t need) {
  size_t size = need > CHUNK ? need : CHUNK;
  arena_chunk *c = checked(malloc(sizeof *c + size));
  c->older = a->chunks;
  c->size = size;
  use_chunk(a, c);
  if (a->size > a->limit) __atomic_store_n(a->over_limit, 1, __ATOMIC_RELAXED);
}

static inline void *take(arena *a, size_t size) {
  size_t capacity = capacity_for(size);
  void **unused = &a->unused[class_of(capacity)];
  if (*unused) {
    void *block = *unused;
    *unused = *(void **)block;
    return block;
  }
  size_t need = sizeof(size_t) + capacity;
  if ((size_t)(a->end - a->next) < need) grow(a, need);
  size_t *header = (size_t *)a->next;
  a->next += need;
  *header = capacity;
  return header + 1;
}

static inline void give_back(arena *a, void *block) {
  void **unused = &a->unused[class_of(capacity_of(block))];
  *(void **)block = *unused;
  *unused = block;
}

void *arena_malloc(size_t size) {
  arena *a = current;
  return a ? take(a, size) : checked(malloc(size ? size : 1));
}

static void *arena_calloc(size_t count, size_t size) {
  return memset(arena_malloc(count * size), 0, count * size);
}

static void *arena_realloc(void *block, size_t size) {
  arena *a = current;
  if (!a) return checked(realloc(block, size ? size : 1));
  if (!block) return take(a, size);
  if (size <= capacity_of(block)) return block;
  void *larger = memcpy(take(a, size), block, capacity_of(block));
  give_back(a, block);
  return larger;
}

static void arena_free(void *block) {
  arena *a = current;
  if (!a) {
    free(block);
  } else if (block) {
    give_back(a, block);
  }
}

void arena_install(void) { ts_set_allocator(arena_malloc, arena_calloc, arena_realloc, arena_free); }

void arena_enter(arena *a, size_t limit, size_t *over_limit) {
  a->limit = limit;
  a->over_limit = over_limit;
  current = a;
}

void arena_leave(void) { current = NULL; }

void arena_reset(arena *a) {
  arena_chunk *c = a->chunks;
  while (c && c->older) {
    arena_chunk *older = c->older;
    free(c);
    c = older;
  }
  memset(a, 0, sizeof *a);
  if (c) use_chunk(a, c);
}

void arena_destroy(arena *a) {
  arena_reset(a);
  free(a->chunks);
}
