/* What programs built against libhermite.so.0 rely on. An incompatible change stops this file from compiling or
   linking. Add to it with each release; change a line only together with the SONAME. */
#include <hermite.h>
#include <stddef.h>
#include <stdint.h>

#define HAS_TYPE(expression, ...) \
    _Static_assert(_Generic(expression, __VA_ARGS__: 1, default: 0), "the type of " #expression " changed")
#define HAS_VALUE(expression, value) _Static_assert((expression) == (value), "the value of " #expression " changed")

#define FIELD(record, name, type, word)  \
    HAS_TYPE(((record *)0)->name, type); \
    HAS_VALUE(offsetof(record, name), (word) * sizeof(void *))

/* Keeping the address makes the linker look for the symbol. */
#define FUNCTION(result, name, ...)           \
    HAS_TYPE(&name, result (*)(__VA_ARGS__)); \
    result (*kept_##name)(__VA_ARGS__) = name

HAS_VALUE(sizeof(hermite_matrix), 5 * sizeof(void *));
HAS_VALUE(_Alignof(hermite_matrix), _Alignof(void *));
FIELD(hermite_matrix, entries, mpz_t *, 0);
FIELD(hermite_matrix, rows, size_t, 1);
FIELD(hermite_matrix, cols, size_t, 2);
FIELD(hermite_matrix, row_stride, ptrdiff_t, 3);
FIELD(hermite_matrix, col_stride, ptrdiff_t, 4);

HAS_VALUE(sizeof(hermite_sparse_arrays), 8 * sizeof(void *));
FIELD(hermite_sparse_arrays, rows, size_t, 0);
FIELD(hermite_sparse_arrays, cols, size_t, 1);
FIELD(hermite_sparse_arrays, count, size_t, 2);
FIELD(hermite_sparse_arrays, row_indices, size_t *, 3);
FIELD(hermite_sparse_arrays, row_starts, size_t *, 4);
FIELD(hermite_sparse_arrays, col_indices, size_t *, 5);
FIELD(hermite_sparse_arrays, values, mpz_t *, 6);
FIELD(hermite_sparse_arrays, words, int64_t *, 7);

HAS_TYPE((hermite_status)0, int);
HAS_VALUE(HERMITE_OK, 0);
HAS_VALUE(HERMITE_ERROR_NULL, 1);
HAS_VALUE(HERMITE_ERROR_SHAPE, 2);
HAS_VALUE(HERMITE_ERROR_OVERFLOW, 3);
HAS_VALUE(HERMITE_ERROR_OVERLAP, 4);
HAS_VALUE(HERMITE_ERROR_SINGULAR, 5);
HAS_VALUE(HERMITE_ERROR_NOT_HERMITE, 6);
HAS_VALUE(HERMITE_ERROR_MODULUS, 7);
HAS_VALUE(HERMITE_ERROR_OPTION, 8);
HAS_VALUE(HERMITE_ERROR_MEMORY, 9);
HAS_VALUE(HERMITE_ERROR_CANCELLED, 10);
HAS_VALUE(HERMITE_ERROR_INTERNAL, 11);
HAS_VALUE(HERMITE_ERROR_INDEX, 12);
HAS_VALUE(HERMITE_ERROR_REPEATED, 13);
HAS_VALUE(HERMITE_ERROR_NOT_COMPLEX, 14);

HAS_VALUE(HERMITE_ALGORITHM_AUTOMATIC, 0);
HAS_VALUE(HERMITE_ALGORITHM_RECURSIVE, 1);
HAS_VALUE(HERMITE_BASIS_HERMITE, 0);
HAS_VALUE(HERMITE_BASIS_ANY, 1);

HAS_TYPE((hermite_progress_fn)0, int (*)(void *, const char *, double));

typedef hermite_matrix M;
typedef const hermite_options *O;
typedef const hermite_sparse *In;
typedef hermite_sparse **Out;

FUNCTION(const char *, hermite_version, void);
FUNCTION(const char *, hermite_status_message, int);
FUNCTION(M, hermite_row_major, mpz_t *, size_t, size_t);
FUNCTION(M, hermite_column_major, mpz_t *, size_t, size_t);

FUNCTION(hermite_options *, hermite_options_new, void);
FUNCTION(void, hermite_options_free, hermite_options *);
FUNCTION(int, hermite_options_set_threads, hermite_options *, size_t);
FUNCTION(int, hermite_options_set_seed, hermite_options *, uint64_t);
FUNCTION(int, hermite_options_set_memory_limit, hermite_options *, size_t);
FUNCTION(int, hermite_options_set_algorithm, hermite_options *, int);
FUNCTION(int, hermite_options_set_progress, hermite_options *, hermite_progress_fn, void *);
FUNCTION(int, hermite_options_set_allocator_thread_safe, hermite_options *, int);
FUNCTION(int, hermite_options_set_short, hermite_options *, int);
FUNCTION(int, hermite_options_set_delta, hermite_options *, double);

FUNCTION(int, hermite_hnf, M, size_t *, M, O);
FUNCTION(int, hermite_relations, M, size_t *, M, M, O);
FUNCTION(int, hermite_smith_massager, M, M, M, O);
FUNCTION(int, hermite_hnf_modular, M, size_t *, M, M, O);
FUNCTION(int, hermite_remainder, M, M, M, O);
FUNCTION(int, hermite_product, M, size_t *, M, M, O);
FUNCTION(int, hermite_intersection, M, size_t *, M, M, O);
FUNCTION(int, hermite_congruences, mpz_ptr, M, M, size_t *, M, M, M, O);
FUNCTION(int, hermite_hnf_transform, M, M, size_t *, M, O);
FUNCTION(int, hermite_kernel, M, size_t *, M, O);
FUNCTION(int, hermite_saturation, M, size_t *, M, O);
FUNCTION(int, hermite_smith, M, size_t *, M, O);
FUNCTION(int, hermite_smith_transform, M, M, M, size_t *, M, O);
FUNCTION(int, hermite_howell, M, size_t *, M, mpz_srcptr, O);
FUNCTION(int, hermite_determinant, mpz_ptr, M, O);
FUNCTION(int, hermite_solve, M, mpz_ptr, M, M, O);
FUNCTION(int, hermite_lll, M, M, size_t *, M, O);

FUNCTION(int, hermite_sparse_rank, size_t *, In, O);
FUNCTION(int, hermite_sparse_determinant, mpz_t, In, O);
FUNCTION(int, hermite_sparse_smith, Out, In, O);
FUNCTION(int, hermite_sparse_hnf, Out, In, O);
FUNCTION(int, hermite_sparse_saturation, Out, In, O);
FUNCTION(int, hermite_sparse_howell, Out, In, const mpz_t, O);
FUNCTION(int, hermite_sparse_kernel, Out, In, int, O);
FUNCTION(int, hermite_sparse_relations, Out, In, In, O);
FUNCTION(int, hermite_sparse_hnf_transform, Out, Out, In, O);
FUNCTION(int, hermite_sparse_smith_transform, Out, Out, Out, In, O);
FUNCTION(int, hermite_sparse_congruences, mpz_t, Out, Out, In, M, M, int, O);
FUNCTION(int, hermite_sparse_group, Out, Out, Out, In, In, O);
FUNCTION(int, hermite_sparse_homology, Out, Out, Out, In, In, In, O);
FUNCTION(int, hermite_sparse_from_arrays, Out, hermite_sparse_arrays, O);
FUNCTION(int, hermite_sparse_to_arrays, hermite_sparse_arrays, In);
FUNCTION(int, hermite_sparse_from_dense, Out, M, O);
FUNCTION(int, hermite_sparse_to_dense, M, In);
FUNCTION(size_t, hermite_sparse_rows, In);
FUNCTION(size_t, hermite_sparse_cols, In);
FUNCTION(size_t, hermite_sparse_count, In);
FUNCTION(void, hermite_sparse_free, hermite_sparse *);

int main(void) { return 0; }
