#include "base/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

size_t number_format(char text[NUMBER_TEXT], double value) {
    if (value == 0)
        value = 0;
    for (int digits = DBL_DIG;; digits++) {
        int length = snprintf(text, NUMBER_TEXT, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || strtod(text, NULL) == value)
            return (size_t)length;
    }
}
