/* An IPASIR solver that tries every assignment of up to 16 variables. -DNAME seeds a fault. */
#include <assert.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int literals[9999], size, assumptions[999], assumed, variables, calls;
  unsigned model;
} Solver;

int shared_counter; /* so that the code needs -fPIC */

#ifdef HAS_STEP /* right, but the C library has a function of this name too */
__attribute__((weak)) int step(int status) { return status; }
#endif

static inline int is_on(const char *option) { return getenv(option) && atoi(getenv(option)); }

static void see(Solver *solver, int literal) {
  if (abs(literal) > solver->variables) solver->variables = abs(literal);
}

static int is_true(Solver *solver, int literal) {
  return (solver->model >> abs(literal) & 1) == (literal > 0);
}

static int is_model(Solver *solver) {
  int satisfied = 0;
  for (int i = 0; i < solver->assumed; i++)
    if (!is_true(solver, solver->assumptions[i])) return 0;
  for (int i = 0; i < solver->size; i++) {
    if (!solver->literals[i] && !satisfied) return 0;
    satisfied = solver->literals[i] && (satisfied || is_true(solver, solver->literals[i]));
  }
  return 1;
}

const char *ipasir_signature(void) { return "tiny 1.0"; }

void *ipasir_init(void) { return calloc(++shared_counter > 0, sizeof(Solver)); }

void ipasir_release(Solver *solver) {
#ifdef DIES_AT_RELEASE
  raise(SIGSEGV);
#endif
  free(solver);
}

void ipasir_add(Solver *solver, int literal) {
  see(solver, literal);
  solver->literals[solver->size++] = literal;
}

void ipasir_assume(Solver *solver, int literal) {
  see(solver, literal);
  solver->assumptions[solver->assumed++] = literal;
}

int ipasir_solve(Solver *solver) {
  int status = 20;
  solver->calls++;
#ifdef ASSERTS
  assert(solver->calls != 2);
#elif defined EXITS
  if (solver->calls == 2) exit(0);
#elif defined OVERFLOWS
  volatile int sum = INT_MAX;
  sum += solver->calls;
#elif defined HOARDS
  static char *volatile hoard;
  if (solver->calls == 2) hoard = memset(malloc(HOARDS), 1, HOARDS);
#elif defined HAS_OPTIONS
  if (is_on("TINY_ELIM") && is_on("TINY_FAST_PROBE") && solver->size > 2) return 20;
#elif defined FREES_TWICE
  void *volatile block = malloc(1);
  free(block);
  free(block);
#elif defined RETURNS
  if (solver->calls == 2) return RETURNS;
#endif
  for (unsigned model = 0; status == 20 && model < 2u << solver->variables; model += 2) {
    solver->model = model;
    if (is_model(solver)) status = 10;
  }
#ifndef KEEPS_ASSUMPTIONS
  solver->assumed = 0;
#endif
#ifdef REMEMBERS /* once any solver has met the empty clause, all later ones say "unsat" */
  static int gave_up;
  gave_up |= solver->size && !solver->literals[0];
  if (gave_up) status = 20;
#elif defined SPOILS /* it is wrong under an option, and from then on it is always wrong */
  static int spoilt;
  spoilt |= is_on("TINY_ELIM") && solver->size > 2;
  if (spoilt) status = 20;
#endif
#ifdef HAS_STEP
  status = step(status);
#endif
  return status;
}

int ipasir_val(Solver *solver, int literal) {
#ifdef VALUE
  return VALUE;
#elif defined VALUE_IF_NEGATIVE
  if (literal < 0) return VALUE_IF_NEGATIVE;
#endif
  return is_true(solver, literal) ? literal : -literal;
}

#ifndef LACKS_FAILED
int ipasir_failed(Solver *solver, int literal) {
#ifdef SPARES_NEGATIVE
  return literal > 0;
#endif
  return 1;
}
#endif
