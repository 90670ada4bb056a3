// SPDX-License-Identifier: GPL-2.0-only
//
// The algebraic members of Kernels. Each kernels-*.cc includes this in a namespace of its own,
// after it has defined WIDTH, the vector types Float and Int, Sqrt() and Any(). Nothing here may
// use a template or inline function from elsewhere, whose one copy could get the wrong instruction
// set.

inline Float
Load(const Lanes& lanes, size_t first)
{
    return *reinterpret_cast<const Float*>(lanes.v + first);
}

inline Float&
At(Lanes& lanes, size_t first)
{
    return *reinterpret_cast<Float*>(lanes.v + first);
}

/** exp(-j 2 pi cycles): Taylor series of half the angle, good to 2e-7. */
inline void
Phasor(Float cycles, Float& re, Float& im)
{
    const Float whole = __builtin_convertvector(__builtin_convertvector(cycles + 0.5F, Int), Float);
    const Float x = (cycles - whole) * 3.14159265F;
    const Float q = x * x;
    const Float sine =
        x + x * q *
                (-1.6666667e-1F +
                 q * (8.3333333e-3F + q * (-1.9841270e-4F + q * (2.7557319e-6F - q * 2.466e-8F))));
    const Float cosine =
        1 + q * (-0.5F +
                 q * (4.1666667e-2F + q * (-1.3888889e-3F + q * (2.4801587e-5F - q * 2.705e-7F))));
    re = 1 - 2 * sine * sine;
    im = -2 * sine * cosine;
}

void
Delay(const Lanes* gain, const Lanes* lengthM, float cyclesPerM, size_t count, Block* out)
{
    for (size_t i = 0; i < count; ++i)
    {
        for (size_t lane = 0; lane < LANES; lane += WIDTH)
        {
            Float re;
            Float im;
            Phasor(Load(lengthM[i], lane) * cyclesPerM, re, im);
            At(out[i].re, lane) = re * Load(gain[i], lane);
            At(out[i].im, lane) = im * Load(gain[i], lane);
        }
    }
}

void
Gather(const Tap* taps,
       size_t count,
       const Block* field,
       const Lanes* cyclesPerM,
       size_t blocks,
       float scale,
       Block* out)
{
    for (size_t i = 0; i < count; ++i)
    {
        const float gain = scale * taps[i].gain;
        for (size_t b = 0; b < blocks; ++b)
        {
            if (field != nullptr && i + 2 < count)
            {
                __builtin_prefetch(&field[taps[i + 2].patch * blocks + b].re);
                __builtin_prefetch(&field[taps[i + 2].patch * blocks + b].im);
            }
            for (size_t lane = 0; lane < LANES; lane += WIDTH)
            {
                Float re;
                Float im;
                Phasor(Load(cyclesPerM[b], lane) * taps[i].lengthM, re, im);
                if (field != nullptr)
                {
                    const Block& x = field[taps[i].patch * blocks + b];
                    const Float real = re * Load(x.re, lane) - im * Load(x.im, lane);
                    im = re * Load(x.im, lane) + im * Load(x.re, lane);
                    re = real;
                }
                At(out[b].re, lane) += gain * re;
                At(out[b].im, lane) += gain * im;
            }
        }
    }
}

template <size_t COLUMNS>
void
MultiplyColumns(const size_t* rows,
                size_t count,
                const Entry* entries,
                const Block* phasors,
                const Block* x,
                Block* y)
{
    for (size_t row = 0; row < count; ++row)
    {
        for (size_t lane = 0; lane < LANES; lane += WIDTH)
        {
            Float sumRe[COLUMNS] = {};
            Float sumIm[COLUMNS] = {};
            for (const Entry* e = entries + rows[row]; e != entries + rows[row + 1]; ++e)
            {
                const Float re = Load(phasors[e->step].re, lane) * e->gain;
                const Float im = Load(phasors[e->step].im, lane) * e->gain;
                const Block* in = x + e->column * COLUMNS;
#pragma GCC unroll 4
                for (size_t c = 0; c < COLUMNS; ++c)
                {
                    sumRe[c] = sumRe[c] + re * Load(in[c].re, lane) - im * Load(in[c].im, lane);
                    sumIm[c] = sumIm[c] + re * Load(in[c].im, lane) + im * Load(in[c].re, lane);
                }
            }
#pragma GCC unroll 4
            for (size_t c = 0; c < COLUMNS; ++c)
            {
                At(y[row * COLUMNS + c].re, lane) = sumRe[c];
                At(y[row * COLUMNS + c].im, lane) = sumIm[c];
            }
        }
    }
}

void
Multiply(const size_t* rows,
         size_t count,
         const Entry* entries,
         const Block* phasors,
         size_t width,
         const Block* x,
         Block* y)
{
    constexpr decltype(&MultiplyColumns<1>) BY_WIDTH[] = {MultiplyColumns<1>,
                                                          MultiplyColumns<2>,
                                                          MultiplyColumns<3>,
                                                          MultiplyColumns<4>};
    BY_WIDTH[width - 1](rows, count, entries, phasors, x, y);
}

template <ptrdiff_t ROWS>
inline void
MixRows(const float* re,
        const float* im,
        ptrdiff_t rowStep,
        ptrdiff_t columnStep,
        size_t columns,
        const Lanes* x,
        Block* y)
{
    for (size_t lane = 0; lane < LANES; lane += WIDTH)
    {
        Float sumRe[ROWS] = {};
        Float sumIm[ROWS] = {};
        ptrdiff_t at = 0;
        for (size_t j = 0; j < columns; ++j, at += columnStep)
        {
            const Float in = Load(x[j], lane);
#pragma GCC unroll 4
            for (ptrdiff_t i = 0; i < ROWS; ++i)
            {
                sumRe[i] += re[at + i * rowStep] * in;
                sumIm[i] += im[at + i * rowStep] * in;
            }
        }
#pragma GCC unroll 4
        for (ptrdiff_t i = 0; i < ROWS; ++i)
        {
            At(y[i].re, lane) += sumRe[i];
            At(y[i].im, lane) += sumIm[i];
        }
    }
}

void
Mix(const float* re,
    const float* im,
    ptrdiff_t rowStep,
    ptrdiff_t columnStep,
    size_t rows,
    size_t columns,
    const Lanes* x,
    Block* y)
{
    const auto count = static_cast<ptrdiff_t>(rows);
    ptrdiff_t i = 0;
    for (; i + 4 <= count; i += 4)
    {
        MixRows<4>(re + i * rowStep, im + i * rowStep, rowStep, columnStep, columns, x, y + i);
    }
    for (; i < count; ++i)
    {
        MixRows<1>(re + i * rowStep, im + i * rowStep, rowStep, columnStep, columns, x, y + i);
    }
}

void
DotColumns(const Block* a, const Block* b, size_t rows, size_t width, Block* out)
{
    for (size_t c = 0; c < width; ++c)
    {
        out[c] = Block{};
    }
    for (size_t row = 0; row < rows; ++row)
    {
        for (size_t c = 0; c < width; ++c, ++a, ++b)
        {
            for (size_t lane = 0; lane < LANES; lane += WIDTH)
            {
                const Float re = Load(a->re, lane);
                const Float im = Load(a->im, lane);
                At(out[c].re, lane) += re * Load(b->re, lane) + im * Load(b->im, lane);
                At(out[c].im, lane) += re * Load(b->im, lane) - im * Load(b->re, lane);
            }
        }
    }
}

void
AddScaled(const Block* factor, const Block* x, size_t rows, size_t width, Block* y)
{
    for (size_t row = 0; row < rows; ++row)
    {
        for (size_t c = 0; c < width; ++c, ++x, ++y)
        {
            for (size_t lane = 0; lane < LANES; lane += WIDTH)
            {
                const Float re = Load(x->re, lane);
                const Float im = Load(x->im, lane);
                At(y->re, lane) += Load(factor[c].re, lane) * re - Load(factor[c].im, lane) * im;
                At(y->im, lane) += Load(factor[c].re, lane) * im + Load(factor[c].im, lane) * re;
            }
        }
    }
}
