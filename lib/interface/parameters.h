/* One constant of a law at a time: who uses it, its range and its default. */
#ifndef INTERFACE_PARAMETERS_H
#define INTERFACE_PARAMETERS_H

#include "interface/interface_set.h"

const char *parameter_name(ecbem_parameter parameter);
/* Refuses a value that is out of range, or that the entry's law does not use. */
ecbem_status parameter_set(interface_entry *entry, ecbem_parameter parameter, double value,
                           message *why);
/* The value that is set, or the default. Fails if there is neither. */
ecbem_status parameter_get(const interface_entry *entry, ecbem_parameter parameter, double *value,
                           message *why);
ecbem_status parameter_require_used(const interface_entry *entry, ecbem_parameter parameter,
                                    message *why);
ecbem_status parameter_refuse_unused(const interface_entry *entry, ecbem_parameter parameter,
                                     message *why);
/* Fails on the first constant that the entry's law needs and lacks. */
ecbem_status parameters_require_complete(const interface_entry *entry, message *why);
/* Sets the constants that give these two toughnesses, if the entry's law can. */
ecbem_status parameters_fit_toughness(interface_entry *entry, double mode_1, double mode_2,
                                      message *why);
/* The entry's constants, unchecked, with the defaults filled in. */
adhesive parameters_gather(const interface_entry *entry);

#endif
