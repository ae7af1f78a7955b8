/* Text in a database whose encoding is not UTF-8. A character that the encoding has is stored as
 * itself. Each byte of any other is stored as the control character SUB and two hexadecimal digits,
 * and so is SUB itself. */
#include <string.h>

#include "store/postgres.h"

#define ESCAPE '\x1a'
#define VALUE_MAX_BYTES 1000000000

static const char hex_digits[] = "0123456789abcdef";

void postgres_learn_encoding(struct connection *db)
{
    struct postgres_connection *connection = postgres_of(db);
    const char *name = PQparameterStatus(connection->handle, "server_encoding");
    connection->escapes = name && strcmp(name, "UTF8") != 0 && strcmp(name, "SQL_ASCII") != 0;
    if (!connection->escapes)
        return;
    PGresult *result = postgres_run(
        db, "DO $$ DECLARE alphabet text := ''; BEGIN FOR code IN 128..255 LOOP BEGIN"
            "  PERFORM convert_to(chr(code), 'UTF8'); alphabet := alphabet || chr(code);"
            " EXCEPTION WHEN OTHERS THEN NULL; END; END LOOP;"
            " PERFORM set_config('qvrp.alphabet', alphabet, false); END $$;"
            "SELECT current_setting('qvrp.alphabet')");
    if (PQntuples(result) == 1)
        snprintf(connection->alphabet, sizeof connection->alphabet, "%s", PQgetvalue(result, 0, 0));
    PQclear(result);
}

/* The size of the character at `text` if the database can hold it, or else 0. */
static size_t size_if_held(const char *alphabet, const char *text, size_t left)
{
    unsigned char first = (unsigned char)*text;
    if (first < 0x80)
        return first != ESCAPE;
    size_t size = first < 0xE0 ? 2 : 3;
    return first >= 0xC0 && size <= left && memmem(alphabet, strlen(alphabet), text, size) ? size
                                                                                           : 0;
}

static struct text escape(const char *alphabet, struct text text, struct buffer *escaped)
{
    size_t copied = 0;
    for (size_t i = 0; i < text.size;) {
        size_t size = size_if_held(alphabet, text.data + i, text.size - i);
        i += size;
        if (size)
            continue;
        unsigned char byte = (unsigned char)text.data[i];
        buffer_append(escaped, text.data + copied, i - copied);
        buffer_append(escaped, (char[]){ESCAPE, hex_digits[byte / 16], hex_digits[byte % 16]}, 3);
        copied = ++i;
    }
    if (!copied)
        return text;
    buffer_append(escaped, text.data + copied, text.size - copied);
    return (struct text){escaped->data, escaped->size};
}

struct text postgres_encode(struct connection *db, struct text text, struct buffer *escaped)
{
    if (postgres_of(db)->escapes)
        text = escape(postgres_of(db)->alphabet, text, escaped);
    if (escaped->failed)
        connection_fail(db, DB_NO_MEMORY, "out of memory");
    if (text.size >= VALUE_MAX_BYTES)
        connection_fail(db, DB_TOO_LARGE, "a text is over 1 GB");
    return text;
}

/* The byte that an escape at `text` stands for, or 0 if there is none. */
static int escaped_byte(const char *text)
{
    if (text[0] != ESCAPE || !text[1] || !text[2])
        return 0;
    const char *high = strchr(hex_digits, text[1]);
    const char *low = strchr(hex_digits, text[2]);
    int byte = high && low ? (int)(16 * (high - hex_digits) + (low - hex_digits)) : 0;
    return byte >= 0x80 || byte == ESCAPE ? byte : 0;
}

struct text postgres_decode(struct connection *db, char *text, size_t size)
{
    char *end = postgres_of(db)->escapes ? memchr(text, ESCAPE, size) : NULL;
    if (!end)
        return (struct text){text, size};
    for (const char *next = end; *next;) {
        int byte = escaped_byte(next);
        *end++ = (char)(byte ? byte : *next);
        next += byte ? 3 : 1;
    }
    *end = '\0';
    return (struct text){text, (size_t)(end - text)};
}
