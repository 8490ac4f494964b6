#include "folder.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "check.h"

int folder_setup(void **state) {
    const char *parent = getenv("TMPDIR");
    char *path;
    if (asprintf(&path, "%s/ipd-XXXXXX", parent ? parent : "/tmp") < 0)
        return -1;
    assert_non_null(mkdtemp(path));
    Directory *folder = test_malloc(sizeof *folder);
    *folder = (Directory){.fd = open(path, O_RDONLY | O_DIRECTORY), .path = path};
    *state = folder;
    return 0;
}

int folder_teardown(void **state) {
    Directory *folder = *state;
    directory_clear(folder, ".", (const char *[]){"[!.]*", NULL}, &(IpdError){0});
    close(folder->fd);
    int status = rmdir(folder->path);
    free((char *)folder->path);
    test_free(folder);
    return status;
}

void folder_write(const Directory *folder, const char *name, const void *bytes, size_t size) {
    IpdError error;
    FILE *file = directory_begin(folder, name, &error);
    assert_non_null(file);
    fwrite(bytes, 1, size, file);
    assert_true(directory_commit(folder, name, file, DISK_CACHED, &error));
}

size_t folder_read(const Directory *folder, const char *name, char *bytes, size_t room) {
    FILE *file = directory_read(folder, name);
    assert_non_null(file);
    size_t size = fread(bytes, 1, room - 1, file);
    bytes[size] = '\0';
    fclose(file);
    return size;
}
