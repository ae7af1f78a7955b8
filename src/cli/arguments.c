#include "cli/arguments.h"

#include <assert.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

/* The flags as getopt_long wants them. */
struct syntax {
    struct option options[FLAGS_MAX + 1];
    char spellings[FLAGS_MAX][FLAG_NAME_SIZE];
    char letters[2 * FLAGS_MAX + 2];
};

/* What getopt_long returns for a flag: its letter, or a number past all letters. */
static int key_of(const struct arguments *arguments, int index)
{
    return arguments->flags[index].letter ? arguments->flags[index].letter : 256 + index;
}

void arguments_add(struct arguments *arguments, struct flag flag)
{
    assert(arguments->flag_count < FLAGS_MAX);
    arguments->flags[arguments->flag_count++] = flag;
}

const char *arguments_spell(const char *name, char spelling[FLAG_NAME_SIZE])
{
    snprintf(spelling, FLAG_NAME_SIZE, "%s", name);
    for (char *at = spelling; (at = strchr(at, '_'));)
        *at = '-';
    return spelling;
}

static void describe(const struct arguments *arguments, struct syntax *syntax)
{
    char *letter = syntax->letters;
    *letter++ = ':'; /* getopt_long stays silent, and tells a missing value from an unknown flag */
    for (int i = 0; i < arguments->flag_count; i++) {
        const struct flag *flag = &arguments->flags[i];
        syntax->options[i] = (struct option){
            .name = arguments_spell(flag->name, syntax->spellings[i]),
            .has_arg = flag->placeholder ? required_argument : no_argument,
            .val = key_of(arguments, i),
        };
        if (flag->letter)
            *letter++ = flag->letter;
        if (flag->letter && flag->placeholder)
            *letter++ = ':';
    }
}

static int find_key(const struct arguments *arguments, int key)
{
    for (int i = 0; i < arguments->flag_count; i++)
        if (key_of(arguments, i) == key)
            return i;
    return -1;
}

static enum exit_code refuse_unknown(const struct arguments *arguments, char **argv)
{
    /* Within a group of letters, optind has not moved on yet. */
    char letter[] = {'-', (char)optopt, '\0'};
    bool is_letter = optopt != 0 && find_key(arguments, optopt) < 0;
    return report(CODE_USAGE, "there is no flag %s; see qvrp %s --help",
                  is_letter ? letter : argv[optind - 1], argv[0]);
}

enum exit_code arguments_parse(struct arguments *arguments, int argc, char **argv)
{
    struct syntax syntax = {0};
    describe(arguments, &syntax);
    for (int key; (key = getopt_long(argc, argv, syntax.letters, syntax.options, NULL)) != -1;) {
        if (key == ':')
            return report(CODE_USAGE, "%s needs a value", argv[optind - 1]);
        int index = find_key(arguments, key);
        if (index < 0)
            return refuse_unknown(arguments, argv);
        struct flag *flag = &arguments->flags[index];
        if (flag->value && !flag->may_repeat)
            return report(CODE_USAGE, "--%s is given twice", syntax.spellings[index]);
        if (flag->count == REPEATS_MAX)
            return report(CODE_USAGE, "--%s is given more than %d times", syntax.spellings[index],
                          REPEATS_MAX);
        flag->value = flag->values[flag->count++] = optarg ? optarg : "";
    }
    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    return CODE_OK;
}

bool arguments_begin(struct arguments *arguments, int argc, char **argv, int fewest, int most,
                     const char *usage, enum exit_code *code)
{
    arguments_add(arguments,
                  (struct flag){.name = "help", .letter = 'h', .help = "show this help"});
    *code = arguments_parse(arguments, argc, argv);
    if (*code == CODE_OK && arguments_value(arguments, "help")) {
        printf("Usage: qvrp %s %s\n\n", argv[0], usage);
        arguments_print_help(arguments);
        return false;
    }
    if (*code == CODE_OK && (arguments->operand_count < fewest || arguments->operand_count > most))
        *code =
            report(CODE_USAGE, "usage: qvrp %s %.*s", argv[0], (int)strcspn(usage, "\n"), usage);
    return *code == CODE_OK;
}

const struct flag *arguments_flag(const struct arguments *arguments, const char *name)
{
    for (int i = 0; i < arguments->flag_count; i++)
        if (strcmp(arguments->flags[i].name, name) == 0)
            return &arguments->flags[i];
    return NULL;
}

const char *arguments_value(const struct arguments *arguments, const char *name)
{
    const struct flag *flag = arguments_flag(arguments, name);
    return flag ? flag->value : NULL;
}

void arguments_print_help(const struct arguments *arguments)
{
    for (int i = 0; i < arguments->flag_count; i++) {
        const struct flag *flag = &arguments->flags[i];
        char letter[] = {'-', flag->letter, ',', '\0'};
        char spelling[FLAG_NAME_SIZE];
        char usage[2 * FLAG_NAME_SIZE];
        snprintf(usage, sizeof usage, "--%s %s", arguments_spell(flag->name, spelling),
                 flag->placeholder ? flag->placeholder : "");
        printf("  %3s %-18s %s\n", flag->letter ? letter : "", usage, flag->help);
    }
}
