/* geodcore's interface for C and C++ extension modules. See docs/embedding.md.
 *
 * Nothing is linked: add geodcore.get_include() to the include path, and call geodcore_import()
 * once in each source file that uses the functions below.
 */
#ifndef GEODCORE_H
#define GEODCORE_H

#include <Python.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Later versions only add to the end of the table, so a module built with this header runs with
 * every later geodcore. */
#define GEODCORE_API_VERSION 1

/* What became of a point. A NaN input gives NaN results and is no failure. */
enum {
    GEODCORE_OK = 0,
    GEODCORE_FAILED = 1,      /* infinite, or outside the domain: the results are NaN */
    GEODCORE_OUTSIDE_AREA = 2 /* converted, but far outside a system's area of use */
};

/* An opaque handle to a geodcore.Operation. It is valid from geodcore_acquire until
 * geodcore_release, whatever becomes of the Python object, and threads may share it. */
typedef struct geodcore_operation geodcore_operation;

/* Private: use the functions below. */
typedef struct {
    int version;
    geodcore_operation *(*acquire)(PyObject *);
    void (*release)(geodcore_operation *);
    int (*input_count)(const geodcore_operation *);
    int (*output_count)(const geodcore_operation *);
    int (*point)(const geodcore_operation *, const double *, double *);
    ptrdiff_t (*arrays)(const geodcore_operation *, ptrdiff_t, const double *const *,
                        const ptrdiff_t *, double *const *, const ptrdiff_t *, ptrdiff_t *);
} geodcore_api_table;

static const geodcore_api_table *geodcore_api = NULL;

/* ---- These three need the GIL. ---- */

/* Returns 0, or -1 with an exception set. */
static inline int geodcore_import(void) {
    const geodcore_api_table *table;
    PyObject *module = PyImport_ImportModule("geodcore._native.capi");
    if (module == NULL) return -1;
    Py_DECREF(module);
    table = (const geodcore_api_table *)PyCapsule_Import("geodcore._native.capi.table", 0);
    if (table == NULL) return -1;
    if (table->version < GEODCORE_API_VERSION) {
        PyErr_Format(PyExc_ImportError,
                     "this module needs version %d of geodcore's C interface, but the installed "
                     "geodcore has version %d",
                     GEODCORE_API_VERSION, table->version);
        return -1;
    }
    geodcore_api = table;
    return 0;
}

/* Returns a handle to a geodcore.Operation, or NULL with an exception set. */
static inline geodcore_operation *geodcore_acquire(PyObject *operation) {
    if (geodcore_api == NULL && geodcore_import() < 0) return NULL;
    return geodcore_api->acquire(operation);
}

/* Ends a handle's life, once no thread is using it. NULL is ignored. */
static inline void geodcore_release(geodcore_operation *operation) {
    if (operation != NULL) geodcore_api->release(operation);
}

/* ---- These need no GIL, allocate nothing and never raise. ---- */

/* How many values go in (at most 7) and come out (at most 3). */
static inline int geodcore_input_count(const geodcore_operation *operation) {
    return geodcore_api->input_count(operation);
}

static inline int geodcore_output_count(const geodcore_operation *operation) {
    return geodcore_api->output_count(operation);
}

/* Converts one point, and returns what became of it. `result` may be `point`. */
static inline int geodcore_point(const geodcore_operation *operation, const double *point,
                                 double *result) {
    return geodcore_api->point(operation, point, result);
}

/* Converts n points, and returns how many failed.
 *
 * `inputs` and `outputs` hold one pointer for each value. Strides count doubles, not bytes; 0
 * repeats an input, and NULL in place of the strides makes them all 1. An output may be exactly
 * one of the inputs, but must not otherwise overlap one. Unless `outside_area` is NULL, it
 * receives the number of points that were converted far outside an area of use. */
static inline ptrdiff_t geodcore_arrays(const geodcore_operation *operation, ptrdiff_t n,
                                        const double *const *inputs,
                                        const ptrdiff_t *input_strides, double *const *outputs,
                                        const ptrdiff_t *output_strides, ptrdiff_t *outside_area) {
    return geodcore_api->arrays(operation, n, inputs, input_strides, outputs, output_strides,
                                outside_area);
}

#ifdef __cplusplus
}
#endif

#endif
