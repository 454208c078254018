/* Times igraph_sir on an Erdos-Renyi graph. Usage: igraph-sir PEOPLE DEGREE TRANSMISSIBILITY RUNS
   Prints the seconds taken to build the graph, then the seconds and the attack rate of the fastest
   of RUNS full outbreaks. igraph starts from one case, so outbreaks that die out are left out. */
#include <igraph/igraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  long people = atol(arguments[1]);
  double degree = atof(arguments[2]), transmissibility = atof(arguments[3]);
  /* With recovery at rate 1, a contact is infected with the chance rate / (rate + 1). The rate
     is a binary fraction, since igraph aborts when its sums of rates round to below zero. */
  double rate = (long)(4096 * transmissibility / (1 - transmissibility) + 0.5) / 4096.0;
  igraph_rng_seed(igraph_rng_default(), 1);

  igraph_t graph;
  double start = now();
  igraph_erdos_renyi_game_gnm(&graph, people, people * degree / 2, IGRAPH_UNDIRECTED, IGRAPH_NO_LOOPS);
  double building = now() - start, best = 1e9, attack_rate = 0;

  for (int runs = atoi(arguments[4]); runs > 0;) {
    igraph_vector_ptr_t results;
    igraph_vector_ptr_init(&results, 0);
    start = now();
    igraph_sir(&graph, rate, 1, 1, &results);
    double seconds = now() - start;
    igraph_sir_t *outbreak = VECTOR(results)[0];
    double share = (double)igraph_vector_int_tail(&outbreak->no_r) / people;
    if (share > 0.5) {
      runs--;
      if (seconds < best) best = seconds, attack_rate = share;
    }
    igraph_sir_destroy(outbreak);
    igraph_vector_ptr_destroy_all(&results);
  }
  printf("%f %f %f\n", building, best, attack_rate);
  igraph_destroy(&graph);
  return 0;
}
