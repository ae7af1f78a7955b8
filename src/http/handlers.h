/* The first step of each route. */
#ifndef QVRP_HTTP_HANDLERS_H
#define QVRP_HTTP_HANDLERS_H

#include "http/exchange.h"

/* job_handlers.c */
exchange_step handle_poll;
exchange_step handle_list;
exchange_step handle_cancel;
exchange_step handle_delete;

/* submit.c */
exchange_step handle_submit;
struct submission submission_of(struct exchange *exchange);

/* exports.c */
exchange_step handle_request;
exchange_step handle_solution;
exchange_step handle_trace;

exchange_step handle_evaluate; /* evaluate.c */
exchange_step handle_events;   /* events.c */
exchange_step handle_metrics;  /* telemetry.c */

/* service_handlers.c */
exchange_step handle_health;
exchange_step handle_readiness;
exchange_step handle_specification;
exchange_step handle_page;
exchange_step handle_asset;

#endif
