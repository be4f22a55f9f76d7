/* A C extension that uses geodcore without the GIL. It compiles as C++ too. */
#include <geodcore.h>

/* convert(operation, a, b, c) -> (status, (a, b, c)) */
static PyObject *convert(PyObject *module, PyObject *arguments) {
    PyObject *object;
    geodcore_operation *operation;
    double point[3];
    int status;

    if (!PyArg_ParseTuple(arguments, "Oddd", &object, &point[0], &point[1], &point[2])) return NULL;
    operation = geodcore_acquire(object);
    if (operation == NULL) return NULL;
    if (geodcore_input_count(operation) != 3 || geodcore_output_count(operation) != 3) {
        geodcore_release(operation);
        return PyErr_Format(PyExc_ValueError, "the operation must take and give three values");
    }
    Py_BEGIN_ALLOW_THREADS
    status = geodcore_point(operation, point, point);
    Py_END_ALLOW_THREADS
    geodcore_release(operation);
    return Py_BuildValue("i(ddd)", status, point[0], point[1], point[2]);
}

static PyMethodDef methods[] = {{"convert", convert, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "survey", NULL, 0, methods};

PyMODINIT_FUNC PyInit_survey(void) {
    if (geodcore_import() < 0) return NULL;
    return PyModule_Create(&definition);
}
