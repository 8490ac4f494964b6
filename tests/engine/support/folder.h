/* A folder of a test's own. Give folder_setup and folder_teardown to cmocka, and the test's state
 * is a Directory. */
#ifndef IPD_TESTS_FOLDER_H
#define IPD_TESTS_FOLDER_H

#include "output/directory.h"

#define FOLDER_TEST(name) cmocka_unit_test_setup_teardown(name, folder_setup, folder_teardown)

int folder_setup(void **state);
int folder_teardown(void **state);

void folder_write(const Directory *folder, const char *name, const void *bytes, size_t size);
/* Reads at most room - 1 bytes, ends them with a zero, and returns their count. */
size_t folder_read(const Directory *folder, const char *name, char *bytes, size_t room);

#endif
