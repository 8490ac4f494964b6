#include "cli/libcurl.h"

#include <dlfcn.h>

#include "cli/command.h"

Libcurl libcurl;

static void *find(void *library, const char *name, bool *found) {
    void *function = *found ? dlsym(library, name) : NULL;
    *found = function != NULL;
    return function;
}

bool libcurl_load(void) {
    void *library = dlopen("libcurl.so.4", RTLD_LAZY);
    bool found = library != NULL;
#define FIND(name) libcurl.name = find(library, "curl_" #name, &found);
    LIBCURL_FUNCTIONS(FIND)
    if (!found)
        complain(EXIT_FAILED, "this command needs libcurl (on Debian, libcurl4): %s.", dlerror());
    return found;
}
