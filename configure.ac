AC_PREREQ([2.69])
AC_INIT([qvrp], [0.1.0])
AC_CONFIG_SRCDIR([src/model/problem.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

: ${CFLAGS="-O2 -g"}
AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([JANSSON], [jansson >= 2.14])
PKG_CHECK_MODULES([MHD], [libmicrohttpd >= 0.9.75])
PKG_CHECK_MODULES([SQLITE], [sqlite3 >= 3.35])
PKG_CHECK_MODULES([GNUTLS], [gnutls])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([CURL], [libcurl >= 7.85])

# QVRP_OPTIONAL(NAME, option, package): used if it is there, and required if it is asked for.
AC_DEFUN([QVRP_OPTIONAL], [
    AC_ARG_WITH([$2], AS_HELP_STRING([--without-$2], [do not use $3]))
    have_$2=no
    AS_IF([test "$with_$2" != no], [PKG_CHECK_MODULES([$1], [$3], [have_$2=yes],
        [AS_IF([test "$with_$2" = yes], [AC_MSG_ERROR([$3 is missing])])])])])
QVRP_OPTIONAL([PQ], [postgresql], [libpq])
AM_CONDITIONAL([HAVE_POSTGRES], [test "$have_postgresql" = yes])
QVRP_OPTIONAL([SYSTEMD], [systemd], [libsystemd])
AS_IF([test "$have_systemd" = yes], [AC_DEFINE([HAVE_SYSTEMD], [1], [libsystemd is there])])
AC_ARG_VAR([systemdunitdir], [where the systemd units go (PREFIX/lib/systemd/system)])
: ${systemdunitdir='${prefix}/lib/systemd/system'}

# The build turns api/openapi.yaml into JSON. The first Python on the PATH may lack PyYAML.
AC_ARG_VAR([PYTHON], [a Python 3 with PyYAML])
AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
    ["$ac_path_PYTHON" -c 'import yaml' 2>/dev/null &&
        PYTHON=$ac_path_PYTHON ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:],
    [AC_MSG_ERROR([python3 with PyYAML (Debian: python3-yaml) is needed])], [$PATH:/usr/bin])

AC_ARG_VAR([LEAFLET], [the folder with leaflet.min.js and leaflet.css, for the page])
: ${LEAFLET=/usr/share/javascript/leaflet}
AS_IF([test ! -f "$LEAFLET/leaflet.min.js"],
    [AC_MSG_ERROR([Leaflet (Debian: libjs-leaflet) is not in $LEAFLET; set LEAFLET])])

# Only `make check` needs Check.
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_CONFIG_FILES([Makefile src/library/qvrp.pc])
AC_OUTPUT
