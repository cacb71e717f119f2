#include <common/clock.h>
