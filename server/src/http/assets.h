/* The files that are built into the program: the page, and the description of the API. */
#ifndef SERVER_HTTP_ASSETS_H
#define SERVER_HTTP_ASSETS_H

#include "base/rope.h"

/* embed.cmake defines them. */
extern const piece embedded_index_html, embedded_page_css, embedded_page_js, embedded_icon_svg,
    embedded_openapi_json;

#endif
