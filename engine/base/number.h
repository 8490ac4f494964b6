/* Numbers as text. */
#ifndef IPD_BASE_NUMBER_H
#define IPD_BASE_NUMBER_H

#include <stddef.h>

enum { NUMBER_TEXT = 32 };

/* Writes a finite number with no more digits than it takes to read back the same double, so 0.1 is
 * "0.1". Both zeros are "0". Returns the length. */
size_t number_format(char text[NUMBER_TEXT], double value);

#endif
