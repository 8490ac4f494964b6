/* The parts of a spec that one form_*.c file describes and another uses. */
#ifndef IPD_SPEC_FORMS_H
#define IPD_SPEC_FORMS_H

#include "spec/form.h"

extern const Form JOB_FORM, DOMAIN_FORM, RAMP_FORM, BODY_FORM, SHAPE_FORM, CRACK_FORM,
    CONSTRAINT_FORM, LOAD_FORM, MATERIAL_FORM, FAILURE_FORM;

extern const char *const AXIS_NAMES[];

ReadValue read_region;      /* Region */
ReadValue read_column_name; /* const char *: the name of a body or a probe */

/* Whether a place lies in the box, or on its sides. */
bool domain_holds(const Domain *domain, const double at[3]);
/* "from [0, 0] to [2, 1]" */
Phrase domain_in_words(const Domain *domain);

#endif
