/* What this machine has to give. */
#ifndef IPD_SPEC_MACHINE_H
#define IPD_SPEC_MACHINE_H

/* In bytes: the least of the physical memory, this process's own limits, and its control group's.
 */
double machine_memory(void);

#endif
