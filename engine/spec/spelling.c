#include "spec/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 48 };

/* The start of a word, in lower case and without separators. Returns its length. */
static int fold(const char *word, char folded[LONGEST + 1]) {
    int length = 0;
    while (*word && length < LONGEST) {
        if (strncmp(word, "–", strlen("–")) == 0)
            word += strlen("–");
        else if (strchr(" \t_-", *word))
            word++;
        else
            folded[length++] = (char)tolower((unsigned char)*word++);
    }
    folded[length] = '\0';
    return length;
}

bool spelling_same(const char *typed, const char *word) {
    char a[LONGEST + 1], b[LONGEST + 1];
    fold(typed, a);
    return fold(word, b) > 0 && strcmp(a, b) == 0;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* The fewest letters to add, drop, change or swap with a neighbour, to turn `a` into `b`. */
static int edit_distance(const char *a, int m, const char *b, int n) {
    int d[LONGEST + 1][LONGEST + 1];
    for (int i = 0; i <= m; i++) {
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            int change = d[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            d[i][j] = least(change, least(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

/* A word is near if a third of its letters or fewer are wrong, or if one of the two holds the
 * other, as numerical_poisson_ratio holds poisson_ratio. */
void nearest_offer(Nearest *nearest, const char *word) {
    char a[LONGEST + 1], b[LONGEST + 1];
    int m = fold(nearest->typed, a), n = fold(word, b);
    int distance = edit_distance(a, m, b, n);
    bool holds = least(m, n) >= 3 && (strstr(a, b) || strstr(b, a));
    if ((holds || 3 * distance <= (m > n ? m : n) + 1) &&
        (!nearest->word || distance < nearest->distance)) {
        nearest->word = word;
        nearest->distance = distance;
    }
}
