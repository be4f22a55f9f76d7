/* Converts points one call at a time, through geodcore's C interface and through ERFA. */
#include <geodcore.h>

typedef int (*erfa_inverse)(double, double, const double *, double *, double *, double *);

static PyObject *ours(PyObject *module, PyObject *arguments) {
    PyObject *object;
    Py_buffer points;
    geodcore_operation *operation;
    double result[3], sum = 0;
    if (!PyArg_ParseTuple(arguments, "Oy*", &object, &points)) return NULL;
    if ((operation = geodcore_acquire(object))) {
        for (size_t i = 0; i < points.len / sizeof(double); i += 3) {
            geodcore_point(operation, (double *)points.buf + i, result);
            sum += result[2];
        }
    }
    PyBuffer_Release(&points);
    geodcore_release(operation);
    return operation ? PyFloat_FromDouble(sum) : NULL;
}

static PyObject *erfa(PyObject *module, PyObject *arguments) {
    Py_ssize_t address;
    Py_buffer points;
    double a, f, lon, lat, h, sum = 0;
    if (!PyArg_ParseTuple(arguments, "nddy*", &address, &a, &f, &points)) return NULL;
    for (size_t i = 0; i < points.len / sizeof(double); i += 3) {
        ((erfa_inverse)address)(a, f, (double *)points.buf + i, &lon, &lat, &h);
        sum += h;
    }
    PyBuffer_Release(&points);
    return PyFloat_FromDouble(sum);
}

static PyMethodDef methods[] = {
    {"ours", ours, METH_VARARGS, NULL}, {"erfa", erfa, METH_VARARGS, NULL}, {NULL}};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "point_loops", NULL, 0, methods};

PyMODINIT_FUNC PyInit_point_loops(void) { return PyModule_Create(&definition); }
