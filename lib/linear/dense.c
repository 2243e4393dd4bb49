#include "linear/dense.h"

#include "linear/blas_turns.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Tiles of this size stay in the first-level cache while they are transposed. */
enum {
    TILE = 32
};

static CBLAS_TRANSPOSE blas_op(orientation op)
{
    return op == TRANSPOSED ? CblasTrans : CblasNoTrans;
}

ecbem_status matrix_create(arena *pool, size_t rows, size_t columns, matrix *a, message *why)
{
    *a = matrix_view(NULL, rows, columns);
    TRY_ALLOCATE(why, pool, a->entries, a->stride * columns);
    return ECBEM_OK;
}

void matrix_copy(matrix from, matrix to)
{
    for (size_t j = 0; j < from.columns; j++) {
        memcpy(matrix_at(to, 0, j), matrix_at(from, 0, j), from.rows * sizeof(double));
    }
}

void matrix_transpose(matrix from, matrix to)
{
    for (size_t left = 0; left < from.columns; left += TILE) {
        for (size_t i = 0; i < from.rows; i++) {
            for (size_t j = left; j < smaller(left + TILE, from.columns); j++) {
                *matrix_at(to, j, i) = *matrix_at(from, i, j);
            }
        }
    }
}

void matrix_gather(matrix from, index_list rows, index_list columns, matrix to)
{
    for (size_t j = 0; j < columns.count; j++) {
        for (size_t i = 0; i < rows.count; i++) {
            *matrix_at(to, i, j) = *matrix_at(from, rows.at[i], columns.at[j]);
        }
    }
}

void matrix_scale_rows(const double *factors, matrix a)
{
    for (size_t j = 0; j < a.columns; j++) {
        for (size_t i = 0; i < a.rows; i++) {
            *matrix_at(a, i, j) *= factors[i];
        }
    }
}

void matrix_mirror(matrix a)
{
    for (size_t left = 0; left < a.rows; left += TILE) {
        for (size_t i = left; i < a.rows; i++) {
            for (size_t j = left; j < smaller(left + TILE, i); j++) {
                *matrix_at(a, j, i) = *matrix_at(a, i, j);
            }
        }
    }
}

void matrix_symmetrise(matrix a)
{
    for (size_t j = 0; j < a.rows; j++) {
        for (size_t i = j + 1; i < a.rows; i++) {
            const double mean = (*matrix_at(a, i, j) + *matrix_at(a, j, i)) / 2;
            *matrix_at(a, i, j) = mean;
            *matrix_at(a, j, i) = mean;
        }
    }
}

double dense_dot(size_t count, const double *x, const double *y)
{
    return cblas_ddot((int)count, x, 1, y, 1);
}

double dense_largest(size_t count, const double *x)
{
    return count == 0 ? 0 : fabs(x[cblas_idamax((int)count, x, 1)]);
}

void dense_add(size_t count, double alpha, const double *x, double *y)
{
    cblas_daxpy((int)count, alpha, x, 1, y, 1);
}

void dense_apply(double alpha, matrix a, orientation op, const double *x, double beta, double *y)
{
    if (a.rows > 0 && a.columns > 0) {
        IN_TURN(cblas_dgemv(CblasColMajor, blas_op(op), (int)a.rows, (int)a.columns, alpha,
                            a.entries, (int)a.stride, x, 1, beta, y, 1));
        return;
    }
    /* BLAS leaves y alone when the sum is empty. */
    for (size_t i = 0; i < (op == TRANSPOSED ? a.columns : a.rows); i++) {
        y[i] = beta == 0 ? 0 : beta * y[i];
    }
}

void dense_apply_symmetric(double alpha, matrix a, const double *x, double *y)
{
    IN_TURN(cblas_dsymv(CblasColMajor, CblasLower, (int)a.rows, alpha, a.entries, (int)a.stride, x,
                        1, 0, y, 1));
}

void dense_multiply(double alpha, matrix a, orientation op_a, matrix b, orientation op_b,
                    double beta, matrix c)
{
    const size_t inner = op_a == TRANSPOSED ? a.rows : a.columns;
    if (c.columns == 1 && op_b == AS_IS) {
        dense_apply(alpha, a, op_a, b.entries, beta, c.entries);
        return;
    }
    IN_TURN(cblas_dgemm(CblasColMajor, blas_op(op_a), blas_op(op_b), (int)c.rows, (int)c.columns,
                        (int)inner, alpha, a.entries, (int)a.stride, b.entries, (int)b.stride, beta,
                        c.entries, (int)c.stride));
}

void dense_add_square(double alpha, matrix a, double beta, matrix c)
{
    IN_TURN(cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)c.rows, (int)a.columns, alpha,
                        a.entries, (int)a.stride, beta, c.entries, (int)c.stride));
}

static bool factorise(matrix a, char triangle)
{
    int fault;
    IN_TURN(fault = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, triangle, (int)a.rows, a.entries,
                                        (int)a.stride));
    return fault == 0;
}

bool dense_cholesky(matrix a)
{
    return factorise(a, 'L');
}

void dense_substitute(matrix l, orientation op, matrix b)
{
    if (b.columns == 1) {
        IN_TURN(cblas_dtrsv(CblasColMajor, CblasLower, blas_op(op), CblasNonUnit, (int)l.rows,
                            l.entries, (int)l.stride, b.entries, 1));
        return;
    }
    IN_TURN(cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, blas_op(op), CblasNonUnit,
                        (int)b.rows, (int)b.columns, 1, l.entries, (int)l.stride, b.entries,
                        (int)b.stride));
}

void dense_solve_cholesky(matrix l, double *b)
{
    dense_substitute(l, AS_IS, matrix_view(b, l.rows, 1));
    dense_substitute(l, TRANSPOSED, matrix_view(b, l.rows, 1));
}

void dense_divide_by_factor(matrix b, matrix l, orientation op)
{
    IN_TURN(cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, blas_op(op), CblasNonUnit,
                        (int)b.rows, (int)b.columns, 1, l.entries, (int)l.stride, b.entries,
                        (int)b.stride));
}

bool dense_divide_by_root(matrix b, matrix a)
{
    if (!factorise(a, 'U')) {
        return false;
    }
    IN_TURN(cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit,
                        (int)b.rows, (int)b.columns, 1, a.entries, (int)a.stride, b.entries,
                        (int)b.stride));
    return true;
}

void dense_invert_cholesky(matrix l)
{
    IN_TURN(LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', (int)l.rows, l.entries, (int)l.stride));
    matrix_mirror(l);
}

size_t dense_rank(matrix a, double tolerance, int *order, double *work)
{
    int rank = 0;
    double largest = 0;
    for (size_t i = 0; i < a.rows; i++) {
        order[i] = (int)i + 1;
        largest = fmax(largest, *matrix_at(a, i, i));
    }
    /* LAPACK accepts any positive first pivot. */
    if (largest > tolerance) {
        IN_TURN(LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'L', (int)a.rows, a.entries, (int)a.stride,
                                    order, &rank, tolerance, work));
    }
    for (size_t i = 0; i < a.rows; i++) {
        order[i]--;
    }
    return (size_t)rank;
}

static ecbem_status reflect_eigenvalues(matrix a, arena *scratch, message *why)
{
    const int size = (int)a.rows;
    matrix copy;
    matrix vectors;
    double *values;
    double *work;
    int *integers;
    TRY(matrix_create(scratch, a.rows, a.rows, &copy, why));
    TRY(matrix_create(scratch, a.rows, a.rows, &vectors, why));
    TRY_ALLOCATE(why, scratch, values, a.rows);
    TRY_ALLOCATE(why, scratch, work, 64 * a.rows);
    TRY_ALLOCATE(why, scratch, integers, 12 * a.rows);
    matrix_copy(a, copy);
    const double bound = 2 * size * dense_largest(a.rows * a.rows, copy.entries) + DBL_MIN;
    int count = 0;
    int fault;
    IN_TURN(fault =
                LAPACKE_dsyevr_work(LAPACK_COL_MAJOR, 'V', 'V', 'L', size, copy.entries, size,
                                    -bound, 0, 0, 0, 0, &count, values, vectors.entries, size,
                                    integers, work, 64 * size, integers + 2 * a.rows, 10 * size));
    if (fault != 0) {
        return FAIL(why, ECBEM_NO_CONVERGENCE, "the eigenvalues of a stiffness did not converge");
    }
    for (size_t k = 0; k < (size_t)count; k++) {
        const double *vector = matrix_at(vectors, 0, k);
        for (size_t j = 0; j < a.rows; j++) {
            dense_add(a.rows, -2 * values[k] * vector[j], vector, matrix_at(a, 0, j));
        }
    }
    return ECBEM_OK;
}

ecbem_status dense_make_semidefinite(matrix a, message *why)
{
    arena scratch = {0};
    const ecbem_status status = a.rows == 0 ? ECBEM_OK : reflect_eigenvalues(a, &scratch, why);
    arena_free(&scratch);
    return status;
}

bool dense_lu(matrix a, int *pivots)
{
    int fault;
    IN_TURN(fault = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, (int)a.rows, (int)a.rows, a.entries,
                                        (int)a.stride, pivots));
    return fault == 0;
}

void dense_solve_lu(matrix a, const int *pivots, orientation op, matrix b)
{
    IN_TURN(LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, op == TRANSPOSED ? 'T' : 'N', (int)a.rows,
                                (int)b.columns, a.entries, (int)a.stride, pivots, b.entries,
                                (int)b.stride));
}
