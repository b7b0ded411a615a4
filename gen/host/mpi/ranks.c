/* The ranks of roomgen-mpi: Lua's `native.ranks`, and the route that messages take between them.
 *
 * While a job runs only its courier calls MPI, and otherwise only Lua's thread does. */
#include "gen/host/host.h"

#include "runtime/modular/transfer/courier.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { EXIT_BAD_INPUT = 2, ORDER_PAUSE_NANOSECONDS = 500000 };
static const double BUSY_TEST_SECONDS = 10e-6; /* a test that takes longer has moved some data */

static MPI_Comm orders, messages;
static MPI_Datatype unit;
static int own_rank, rank_count;
static bool is_working; /* other ranks may be waiting for this one's messages */

static rg_outcome advance(rg_route *route, rg_transfer *transfer) {
  int error = MPI_SUCCESS;
  int is_done = 0;
  if (transfer->request == NULL) {
    transfer->request = rg_or_exit(malloc(sizeof(MPI_Request)));
    int count = (int)(transfer->bytes / RG_TRANSFER_UNIT);
    int other = (int)transfer->place;
    error = transfer->is_outgoing ? MPI_Isend(transfer->data, count, unit, other, transfer->tag,
                                              messages, transfer->request)
                                  : MPI_Irecv(transfer->data, count, unit, other, transfer->tag,
                                              messages, transfer->request);
  }
  double started = MPI_Wtime();
  if (error == MPI_SUCCESS)
    error = MPI_Test(transfer->request, &is_done, MPI_STATUS_IGNORE);
  if (error != MPI_SUCCESS) {
    char cause[MPI_MAX_ERROR_STRING];
    MPI_Error_string(error, cause, &(int){0});
    snprintf(route->failure, sizeof route->failure, "cannot reach rank %lld: %.200s",
             transfer->place, cause);
    return RG_FAILED;
  }
  if (is_done)
    free(transfer->request);
  return is_done ? RG_ARRIVED : MPI_Wtime() - started > BUSY_TEST_SECONDS ? RG_MOVING : RG_WAITING;
}

/* send(rank, order); an empty order ends that rank. */
static int send_order(lua_State *L) {
  size_t size = 0;
  const char *order = luaL_checklstring(L, 2, &size);
  luaL_argcheck(L, size <= INT_MAX, 2, "too long");
  MPI_Send(order, (int)size, MPI_BYTE, (int)rg_check_range(L, 1, 1, rank_count - 1), 0, orders);
  return 0;
}

/* MPI's own wait would keep a core busy while rank 0 does what needs no other. */
static int receive_order(lua_State *L) {
  MPI_Status status;
  int size = 0;
  for (int has_come = 0; MPI_Iprobe(0, 0, orders, &has_come, &status), !has_come;)
    nanosleep(&(struct timespec){0, ORDER_PAUSE_NANOSECONDS}, NULL);
  MPI_Get_count(&status, MPI_BYTE, &size);
  luaL_Buffer order;
  MPI_Recv(luaL_buffinitsize(L, &order, (size_t)size), size, MPI_BYTE, 0, 0, orders, &status);
  luaL_pushresultsize(&order, (size_t)size);
  return 1;
}

static int set_working(lua_State *L) {
  is_working = lua_toboolean(L, 1);
  return 0;
}

/* least(number) over all ranks, each of which must call it. */
static int least(lua_State *L) {
  double own = luaL_checknumber(L, 1);
  double found = 0;
  MPI_Allreduce(&own, &found, 1, MPI_DOUBLE, MPI_MIN, orders);
  lua_pushnumber(L, found);
  return 1;
}

/* on_this_machine(text) gives the texts of all ranks here, each of which must call it. */
static int on_this_machine(lua_State *L) {
  const char *own = luaL_checkstring(L, 1);
  int size = (int)strlen(own) + 1;
  int count = 1;
  MPI_Comm neighbours;
  MPI_Comm_split_type(orders, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
  MPI_Comm_size(neighbours, &count);
  int room = size;
  MPI_Allreduce(&size, &room, 1, MPI_INT, MPI_MAX, neighbours);
  char *padded = lua_newuserdatauv(L, (size_t)room, 0);
  char *texts = lua_newuserdatauv(L, (size_t)count * (size_t)room, 0);
  strncpy(padded, own, (size_t)room);
  MPI_Allgather(padded, room, MPI_CHAR, texts, room, MPI_CHAR, neighbours);
  MPI_Comm_free(&neighbours);
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++, texts += room) {
    lua_pushstring(L, texts);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* Under another MPI's launcher each process believes itself alone, and would do all the work. */
static void refuse_foreign_launcher(void) {
  static const char *const names[] = {"PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"};
  for (size_t i = 0; i < sizeof names / sizeof *names && rank_count == 1; i++) {
    const char *started = getenv(names[i]);
    if (started != NULL && strtol(started, NULL, 10) > 1) {
      fputs("roomgen: several processes were started, but MPI does not connect them; use the "
            "launcher of the MPI that roomgen-mpi was built with, or srun's --mpi\n",
            stderr);
      MPI_Finalize();
      exit(EXIT_BAD_INPUT);
    }
  }
}

static void set_integer(lua_State *L, const char *key, int value) {
  lua_pushinteger(L, value);
  lua_setfield(L, -2, key);
}

void rg_open_ranks(lua_State *L) {
  static rg_route route = {.advance = advance};
  static const luaL_Reg functions[] = {
      {"send", send_order}, {"receive", receive_order},           {"set_working", set_working},
      {"least", least},     {"on_this_machine", on_this_machine}, {NULL, NULL}};
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) {
    fputs("roomgen: this MPI cannot be called from a second thread\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, RG_EXIT_FAILED);
  }
  MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
  refuse_foreign_launcher();
  MPI_Comm_dup(MPI_COMM_WORLD, &orders);
  MPI_Comm_dup(MPI_COMM_WORLD, &messages);
  MPI_Comm_set_errhandler(messages, MPI_ERRORS_RETURN);
  MPI_Type_contiguous(RG_TRANSFER_UNIT, MPI_BYTE, &unit);
  MPI_Type_commit(&unit);
  luaL_newlib(L, functions);
  set_integer(L, "own", own_rank);
  set_integer(L, "count", rank_count);
  lua_pushlightuserdata(L, &route);
  lua_setfield(L, -2, "route");
  lua_setfield(L, -2, "ranks");
}

int rg_close_ranks(int status) {
  if (rank_count == 0)
    return status;
  if (is_working || (own_rank > 0 && status != 0)) {
    nanosleep(&(struct timespec){0, 200000000}, NULL); /* for the launcher to pass the cause on */
    MPI_Abort(MPI_COMM_WORLD, status != 0 ? status : RG_EXIT_FAILED);
  }
  for (int rank = 1; rank < rank_count && own_rank == 0; rank++)
    MPI_Send("", 0, MPI_BYTE, rank, 0, orders);
  MPI_Type_free(&unit);
  MPI_Finalize();
  return status;
}
