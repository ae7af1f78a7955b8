# Non-recursive: each folder's part.am adds its own files to the lists below.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src \
	$(JANSSON_CFLAGS) $(MHD_CFLAGS) $(SQLITE_CFLAGS) $(GNUTLS_CFLAGS) $(CURL_CFLAGS) \
	$(ZLIB_CFLAGS) $(PQ_CFLAGS) $(SYSTEMD_CFLAGS)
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

# The programs and the unit tests link these layers; libqvrp is the first alone.
noinst_LTLIBRARIES = libcore.la libformats.la libservice.la
libcore_la_SOURCES =
libcore_la_LIBADD = -lm
libformats_la_SOURCES =
libformats_la_LIBADD = $(JANSSON_LIBS)
libservice_la_SOURCES =
libservice_la_LIBADD = libremote.la $(MHD_LIBS) $(ZLIB_LIBS) $(SQLITE_LIBS) $(PQ_LIBS)

include src/base/part.am
include src/model/part.am
include src/travel/part.am
include src/solver/part.am
include src/library/part.am
include src/formats/part.am
include src/remote/part.am
include src/store/part.am
include src/jobs/part.am
include src/web/part.am
include src/http/part.am
include src/daemon/part.am
include src/cli/part.am
include systemd/part.am
include bench/part.am

if HAVE_CHECK
include tests/unit/part.am
else
check-local:
	@echo "The unit tests need Check: install it and configure again." >&2; exit 1
endif

EXTRA_DIST += Dockerfile .dockerignore README.md DEVELOPERS.md .ci .clang-format .clang-tidy .eslintrc.json .flake8 \
	api bench docs examples scripts tests

dist_man_MANS = man/qvrp.1 man/qvrpd.8

dist-hook:
	chmod -R u+w $(distdir)
	find $(distdir) \( -name __pycache__ -o -name .pytest_cache \) -prune -exec rm -r {} +
