package matrix

var peakKernels = map[instructions]peakKernel{neon: {peakNEON, 4}}
