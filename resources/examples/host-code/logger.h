typedef struct {
  double sum;
  int count;
} Batch;

#define _Batch(to, from) (*(to) = (from))
