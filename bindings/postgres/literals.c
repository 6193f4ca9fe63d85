/* The planner replaces parameters and PL/pgSQL variables with their values, and then a NULL from
 * one looks like a literal. A planner support function looks the call up as it was written, and
 * wraps each such NULL in a cast that does nothing. */
#include "literals.h"

#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <nodes/pathnodes.h>
#include <nodes/supportnodes.h>
#include <optimizer/optimizer.h>
#include <utils/syscache.h>

bool is_literal(const FmgrInfo* function, int at) {
  const Node* call = function->fn_expr;
  if (call == NULL || !IsA(call, FuncExpr)) return true;
  return IsA(list_nth(((const FuncExpr*)call)->args, at), Const);
}

/* The arguments of a call in their declared order, with the defaults. */
static List* arguments_of(const FuncExpr* call) {
  HeapTuple function = SearchSysCache1(PROCOID, ObjectIdGetDatum(call->funcid));
  if (!HeapTupleIsValid(function)) elog(ERROR, "function %u is not in the catalogue", call->funcid);
  List* arguments = expand_function_arguments(call->args, false, call->funcresulttype, function);
  ReleaseSysCache(function);
  return arguments;
}

typedef struct Search {
  const FuncExpr* planned;
  int at;            /* its argument that is a NULL constant */
  bool is_from_data; /* the result */
} Search;

/* Whether an argument of both calls comes from one place in the query's text. */
static bool is_same_call(const List* written, const List* planned) {
  for (int at = 0; at < list_length(written); ++at) {
    const int location = exprLocation(list_nth(written, at));
    if (location >= 0 && location == exprLocation(list_nth(planned, at))) return true;
  }
  return false;
}

/* A tree walker, which ends at the call or at the parameter that the NULL came from. A call within
 * an inlined SQL function is not in the tree, but the parameter is. */
static bool find_origin(Node* node, void* context) {
  Search* search = context;
  if (node == NULL) return false;
  if (IsA(node, Query)) return query_tree_walker((Query*)node, find_origin, search, 0);
  const int location = exprLocation(list_nth(search->planned->args, search->at));
  if (IsA(node, Param) && location >= 0 && exprLocation(node) == location) {
    search->is_from_data = true;
    return true;
  }
  if (IsA(node, FuncExpr) && ((FuncExpr*)node)->funcid == search->planned->funcid) {
    const List* written = arguments_of((FuncExpr*)node);
    if (is_same_call(written, search->planned->args)) {
      search->is_from_data = !IsA(strip_implicit_coercions(list_nth(written, search->at)), Const);
      return true;
    }
  }
  return expression_tree_walker(node, find_origin, search);
}

PG_FUNCTION_INFO_V1(ffperm_plan_rekey);
Datum ffperm_plan_rekey(PG_FUNCTION_ARGS) {
  const SupportRequestSimplify* request = (SupportRequestSimplify*)PG_GETARG_POINTER(0);
  if (!IsA(request, SupportRequestSimplify) || request->root == NULL ||
      request->root->glob->boundParams == NULL) {
    PG_RETURN_POINTER(NULL);
  }
  FuncExpr* call = copyObjectImpl(request->fcall);
  for (int at = 0; at < list_length(call->args); ++at) {
    Const* argument = list_nth(call->args, at);
    if (!IsA(argument, Const) || !argument->constisnull || argument->consttype != TEXTOID) continue;
    Search search = {request->fcall, at, false};
    find_origin((Node*)request->root->parse, &search);
    if (!search.is_from_data) continue;
    lfirst(list_nth_cell(call->args, at)) =
        makeRelabelType((Expr*)argument, TEXTOID, -1, argument->constcollid, COERCE_IMPLICIT_CAST);
  }
  PG_RETURN_POINTER(call);
}
