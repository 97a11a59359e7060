package matrix

var peakKernels = map[instructions]peakKernel{avx2: {peakAVX2, 8}, avx512: {peakAVX512, 16}}
