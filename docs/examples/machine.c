/* Do three tasks fit on one machine by a deadline? Every step goes to standard output. */
#include <stdio.h>
#include <stdlib.h>
#define SAY(format, ...) printf("{\"t\":" format "}\n", __VA_ARGS__)
enum { N = 3 };
typedef struct { int lb[N], ub[N]; } Domains;
static const int p[N] = {2, 3, 4};
static char decisions[4096]; /* each with a comma before it */
static int nogoods;

/* If i cannot end before j starts, then i starts after j ends. Returns 0 on a conflict. */
static int propagate(Domains *d) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            if (i != j && d->lb[i] + p[i] > d->ub[j] && d->lb[i] < d->lb[j] + p[j]) {
                SAY("\"prop\",\"lit\":\"s%d>=%d\",\"reason\":[\"s%d>=%d\",\"s%d>=%d\",\"s%d<=%d\"],"
                    "\"by\":[\"m\"],\"rule\":\"pair\"",
                    i, d->lb[j] + p[j], i, d->lb[i], j, d->lb[j], j, d->ub[j]);
                d->lb[i] = d->lb[j] + p[j];
                return d->lb[i] <= d->ub[i] && propagate(d);
            }
    return 1;
}

/* Finds a solution, or learns that the decisions so far allow none. */
static int search(Domains d, int level, int used) {
    if (propagate(&d)) {
        int i = 0;
        while (i < N && d.lb[i] == d.ub[i]) i++;
        if (i == N)
            return SAY("\"solution\",\"values\":{\"s0\":%d,\"s1\":%d,\"s2\":%d}",
                       d.lb[0], d.lb[1], d.lb[2]);
        for (int later = 0; later < 2; later++) {
            Domains half = d;
            int bound = (d.lb[i] + d.ub[i]) / 2 + later;
            (later ? half.lb : half.ub)[i] = bound;
            int size = sprintf(decisions + used, ",\"s%d%s%d\"", i, later ? ">=" : "<=", bound);
            SAY("\"decide\",\"lit\":%s", decisions + used + 1);
            if (search(half, level + 1, used + size)) return 1;
            SAY("\"backtrack\",\"level\":%d", level);
        }
    }
    SAY("\"learn\",\"id\":\"n%d\",\"nogood\":[%.*s]", ++nogoods, used ? used - 1 : 0, decisions + 1);
    return 0;
}

int main(int argc, char **argv) {
    int deadline = argc > 1 ? atoi(argv[1]) : 8; /* 4 or more */
    Domains d = {{0, 0, 0}, {deadline - p[0], deadline - p[1], deadline - p[2]}};
    SAY("\"header\",\"format\":\"lcg-trace\",\"version\":%d", 1);
    for (int i = 0; i < N; i++) SAY("\"var\",\"name\":\"s%d\",\"lb\":0,\"ub\":%d", i, d.ub[i]);
    SAY("\"con\",\"id\":\"m\",\"type\":\"disjunctive\",\"starts\":[\"s0\",\"s1\",\"s2\"],"
        "\"durations\":[%d,%d,%d]", p[0], p[1], p[2]);
    SAY("\"end\",\"status\":\"%s\"", search(d, 0, 0) ? "feasible" : "infeasible");
}
