/* Changing a spec before it is read: `--set domain.cells=240`. */
#ifndef IPD_SPEC_SETTINGS_H
#define IPD_SPEC_SETTINGS_H

#include "spec/node.h"

/* Applies one "PATH=VALUE" to the tree, or reports why it cannot. */
void setting_apply(const Node *root, const char *setting);

#endif
