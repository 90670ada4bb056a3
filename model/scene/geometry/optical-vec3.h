// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_VEC3_H
#define OPTICAL_VEC3_H

#include <cmath>
#include <ostream>

namespace ns3::optical
{

constexpr double PI = 3.14159265358979323846;
constexpr double SPEED_OF_LIGHT = 299792458.0; //!< m/s

constexpr double
Radians(double degrees)
{
    return degrees * PI / 180;
}

/** A point in metres, or a direction. The origin is a floor corner and z points up. */
struct Vec3
{
    double x = 0;
    double y = 0;
    double z = 0;

    double operator[](int axis) const
    {
        return axis == 0 ? x : (axis == 1 ? y : z);
    }

    double& operator[](int axis)
    {
        return axis == 0 ? x : (axis == 1 ? y : z);
    }
};

inline Vec3
operator+(const Vec3& a, const Vec3& b)
{
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Vec3
operator-(const Vec3& a, const Vec3& b)
{
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

inline Vec3
operator*(double s, const Vec3& a)
{
    return {s * a.x, s * a.y, s * a.z};
}

inline double
Dot(const Vec3& a, const Vec3& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vec3
Cross(const Vec3& a, const Vec3& b)
{
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double
Length(const Vec3& a)
{
    return std::sqrt(Dot(a, a));
}

/** \return a, which must not be zero, at length 1; also where its square would overflow */
inline Vec3
Unit(const Vec3& a)
{
    const double length = std::hypot(a.x, a.y, a.z);
    return {a.x / length, a.y / length, a.z / length};
}

inline std::ostream&
operator<<(std::ostream& out, const Vec3& a)
{
    return out << '[' << a.x << ", " << a.y << ", " << a.z << ']';
}

} // namespace ns3::optical

#endif
