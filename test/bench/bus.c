/* What a C driver would do, for bus.js to compare with. Offsets are in bytes. */

#include <stdint.h>

int32_t reads(char *base, int offset, int count) {
  volatile int32_t *word = (volatile int32_t *)(base + offset);
  int32_t seen = 0;
  for (int i = 0; i < count; i++) seen ^= *word;
  return seen;
}

void writes(char *base, int offset, int count) {
  volatile int32_t *word = (volatile int32_t *)(base + offset);
  for (int i = 0; i < count; i++) *word = i;
}

void scattered(char *base, const int32_t *offsets, int length, int count) {
  for (int i = 0; i < count; i += length)
    for (int j = 0; j < length; j++) *(volatile int32_t *)(base + offsets[j]) = i;
}

void scripts(char *base, int offset, const uint16_t *words, int length, int count) {
  volatile uint16_t *port = (volatile uint16_t *)(base + offset);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < length; j++) *port = words[j];
}
