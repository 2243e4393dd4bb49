#include "output/record.h"

double schedule_time(const schedule *plan, size_t step)
{
    return plan->times != NULL && step > 0 ? plan->times[step - 1]
                                           : plan->end * (double)step / (double)plan->steps;
}

bool schedule_is_fixed(const schedule *plan)
{
    return plan->steps > 0 && !plan->follows_path && plan->cycles == 0;
}

size_t case_statistic(const case_record *problem, ecbem_statistic statistic)
{
    size_t value = 0;
    (void)ecbem_solver_get_statistic(problem->solver, statistic, &value);
    return value;
}
