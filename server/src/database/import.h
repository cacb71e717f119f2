/* --import-data-dir: copies the sets of a data folder into the database, with their versions. */
#ifndef SERVER_DATABASE_IMPORT_H
#define SERVER_DATABASE_IMPORT_H

#include "base/failure.h"

/* All sets or none. It prints a line for each on standard output. */
bool import_data_folder(const char *path, const char *url, failure *why);

#endif
