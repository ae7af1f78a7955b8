# Non-recursive: each folder's part.am adds its own files to the lists below.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src \
	$(JANSSON_CFLAGS) $(MHD_CFLAGS) $(SQLITE_CFLAGS) $(GNUTLS_CFLAGS)
# No fused multiply-add: a seed must give the same plan on every processor.
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno \
	-fno-semantic-interposition
AM_LDFLAGS = -pthread

bin_PROGRAMS =
lib_LTLIBRARIES =
check_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =
TESTS =

# The programs and the unit tests link these three layers; libqvrp is the first alone.
noinst_LTLIBRARIES = libcore.la libformats.la libservice.la
libcore_la_SOURCES =
libcore_la_LIBADD = -lm
libformats_la_SOURCES =
libformats_la_LIBADD = $(JANSSON_LIBS)
libservice_la_SOURCES =
libservice_la_LIBADD = $(MHD_LIBS) $(SQLITE_LIBS) $(GNUTLS_LIBS)

include src/base/part.am
include src/model/part.am
include src/travel/part.am
include src/solver/part.am
include src/library/part.am
include src/formats/part.am
include src/store/part.am
include src/jobs/part.am
include src/http/part.am
include src/daemon/part.am
include src/cli/part.am
include tests/unit/part.am
