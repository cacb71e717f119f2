/* A reader for each format. */
#ifndef COMMON_FORMATS_H
#define COMMON_FORMATS_H

#include "reader/reading.h"
#include "reader/source.h"

bool plain_read(file_reading *reading, file_source *source);

bool hosts_read(file_reading *reading, file_source *source);
bool pairs_read(file_reading *reading, file_source *source);

/* CSV and TSV differ only in the delimiter that is assumed when nothing shows another. */
bool table_read(file_reading *reading, span text, char usual_delimiter);

bool json_read(file_reading *reading, span text);

#endif
