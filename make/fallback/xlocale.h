// A server that was built against glibc before 2.26, as conda-forge's are, includes <xlocale.h>.
// Later releases of glibc have its contents in <locale.h>.
#include <locale.h>
