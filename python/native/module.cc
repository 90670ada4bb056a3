// SPDX-License-Identifier: GPL-2.0-only

// optical_indoor._engine. The package's Python files check the arguments and shape the results.
// Arrays pass as plain buffers, so one build serves every version of NumPy.

#include "../../model/engine/geometry/surfaces.h"
#include "../../model/scene/fail.h"
#include "../../model/scene/files/curve-reader.h"
#include "../../model/scene/files/json-value.h"
#include "../../model/scene/files/scene-reader.h"
#include "../../model/scene/warning.h"
#include "background.h"
#include "pose-solver.h"

#include "ns3/optical-config.h"
#include "ns3/optical-impulse-response.h"
#include "ns3/optical-response-file.h"

#include <algorithm>
#include <pybind11/stl.h>

namespace py = pybind11;

namespace ns3::optical
{
namespace
{

using SceneHandle = std::shared_ptr<ParsedScene>;

/** \return a copy of a flat array, whose values are one or more doubles each */
template <typename Value>
std::vector<Value>
CopyBuffer(const py::buffer& buffer)
{
    const py::buffer_info info = buffer.request();
    const auto bytes = static_cast<size_t>(info.size * info.itemsize);
    if (info.ndim != 1 || info.itemsize != sizeof(double) || bytes % sizeof(Value) != 0 ||
        (info.size > 1 && info.strides[0] != info.itemsize))
    {
        Fail("the engine takes flat and contiguous arrays of float64");
    }
    std::vector<Value> values(bytes / sizeof(Value));
    std::copy_n(static_cast<const char*>(info.ptr), bytes, reinterpret_cast<char*>(values.data()));
    return values;
}

Doubles
ToDoubles(const std::vector<double>& values)
{
    Doubles doubles(values.size());
    std::copy(values.begin(), values.end(), doubles.data.get());
    return doubles;
}

py::tuple
ToTuple(LinkArrays links)
{
    return py::make_tuple(std::move(links.total),
                          std::move(links.diffuse),
                          std::move(links.losGain),
                          std::move(links.losDelayS),
                          links.patches);
}

py::object
ToPython(const JsonValue& value)
{
    py::list list;
    py::dict dict;
    switch (value.kind)
    {
    case JsonValue::NUMBER:
        return py::float_(value.number);
    case JsonValue::STRING:
        return ToPythonText(value.text);
    case JsonValue::BOOLEAN:
        return py::bool_(value.text == "true");
    case JsonValue::LIST:
        for (const JsonValue& item : value.items)
        {
            list.append(ToPython(item));
        }
        return std::move(list);
    case JsonValue::OBJECT:
        for (const JsonValue& item : value.items)
        {
            dict[ToPythonText(item.key)] = ToPython(item);
        }
        return std::move(dict);
    default:
        return py::none();
    }
}

/** \return the names, and six numbers for each device: its position and its unit direction */
template <typename Device>
py::tuple
DescribeDevices(const std::vector<Device>& devices)
{
    py::list names;
    std::vector<double> poses;
    for (const Device& device : devices)
    {
        names.append(ToPythonText(device.name));
        const Vec3& at = device.position;
        const Vec3 towards = Unit(device.direction);
        poses.insert(poses.end(), {at.x, at.y, at.z, towards.x, towards.y, towards.z});
    }
    return py::make_tuple(py::tuple(names), ToDoubles(poses));
}

/** \param path need not exist; it names the scene in messages, and its folder holds the files */
SceneHandle
ParseSceneText(const std::string& text, const std::string& path)
{
    const auto tables = [&](const std::string& name) {
        return ReadNumberTable(FindBeside(path, name));
    };
    auto parsed = std::make_shared<ParsedScene>(ParseScene(text, path, tables));
    for (const std::string& warning : parsed->warnings)
    {
        GiveWarning(warning);
    }
    return parsed;
}

void
BindScene(py::module_& module)
{
    py::class_<ParsedScene, SceneHandle>(module, "Scene", py::module_local())
        .def("transmitters",
             [](const ParsedScene& parsed) { return DescribeDevices(parsed.scene.transmitters); })
        .def("receivers",
             [](const ParsedScene& parsed) { return DescribeDevices(parsed.scene.receivers); })
        .def("powers_w",
             [](const ParsedScene& parsed) {
                 std::vector<double> powersW;
                 for (const Emitter& emitter : parsed.scene.transmitters)
                 {
                     powersW.push_back(emitter.powerW);
                 }
                 return ToDoubles(powersW);
             })
        .def("bounds_m",
             [](const SceneHandle& parsed) {
                 return Compute([parsed] {
                     const auto [low, high] = MakeSurfaces(parsed->scene)->GetBounds();
                     return ToDoubles({low.x, low.y, low.z, high.x, high.y, high.z});
                 });
             })
        .def("to_dict",
             [](const ParsedScene& parsed) { return ToPython(ParseJson(parsed.text, "scene")); });
    module.def("read_scene", [](const std::string& path) {
        return Compute([path] { return std::make_shared<ParsedScene>(LoadScene(path)); });
    });
    module.def("parse_scene", [](const std::string& text, const std::string& path) {
        return Compute([text, path] { return ParseSceneText(text, path); });
    });
}

void
BindSolver(py::module_& module)
{
    py::class_<SolverSettings>(module, "Settings", py::module_local())
        .def(py::init([](int coupling,
                         int accuracy,
                         int method,
                         std::optional<double> resolution,
                         std::optional<unsigned> bounces,
                         unsigned threads,
                         bool cache) {
            return SolverSettings{static_cast<Coupling>(coupling),
                                  static_cast<Accuracy>(accuracy),
                                  static_cast<Method>(method),
                                  resolution,
                                  bounces,
                                  threads,
                                  cache,
                                  nullptr};
        }));
    module.def("solve",
               [](const SceneHandle& parsed, const py::buffer& hz, const SolverSettings& settings) {
                   return ToTuple(Compute([parsed, settings, hz = CopyBuffer<double>(hz)] {
                       return SolveToArrays(parsed->scene, hz, settings);
                   }));
               });
    module.def("illuminance_lx", [](const SceneHandle& parsed, const SolverSettings& settings) {
        return Compute([=] { return ToDoubles(IlluminanceLux(parsed->scene, settings)); });
    });
}

void
BindPoses(py::module_& module)
{
    using Handle = std::shared_ptr<PoseSolver>;
    py::class_<PoseSolver, Handle>(module, "PoseSolver", py::module_local())
        .def(py::init([](const SceneHandle& parsed,
                         bool transmits,
                         size_t index,
                         const py::buffer& hz,
                         const SolverSettings& settings,
                         size_t rays) {
            const std::shared_ptr<const Scene> scene(parsed, &parsed->scene);
            const MovedDevice moved{transmits, index};
            return Compute([scene, moved, settings, rays, hz = CopyBuffer<double>(hz)] {
                return std::make_shared<PoseSolver>(scene, moved, hz, settings, rays);
            });
        }))
        .def("require_memory", &PoseSolver::RequireMemoryFor)
        .def("is_free",
             [](const Handle& solver, const py::buffer& positions) {
                 return Compute([solver, positions = CopyBuffer<Vec3>(positions)] {
                     Doubles free(positions.size());
                     for (size_t i = 0; i < free.size; ++i)
                     {
                         free.data[i] = solver->IsFree(positions[i]) ? 1 : 0;
                     }
                     return free;
                 });
             })
        .def("solve",
             [](const Handle& solver,
                const py::buffer& positions,
                const py::buffer& directions,
                const std::vector<size_t>& shape) {
                 return ToTuple(Compute([solver,
                                         shape,
                                         positions = CopyBuffer<Vec3>(positions),
                                         directions = CopyBuffer<Vec3>(directions)] {
                     return solver->Solve(positions, directions, shape);
                 }));
             });
}

/** \return what `describe` appends for each of the responses, which lie one after another */
template <typename Describe>
Doubles
DescribeResponses(const py::buffer& responses, size_t frequencies, Describe describe)
{
    return Compute([frequencies, describe, all = CopyBuffer<std::complex<double>>(responses)] {
        std::vector<double> values;
        for (size_t at = 0; frequencies > 0 && at + frequencies <= all.size(); at += frequencies)
        {
            describe(Response(all.data() + at, all.data() + at + frequencies), values);
        }
        return ToDoubles(values);
    });
}

void
BindTime(py::module_& module)
{
    module.def("impulse_frequencies", [](const SceneHandle& parsed, double stepS) {
        return Compute([=] { return ToDoubles(ImpulseFrequencies(parsed->scene, stepS)); });
    });
    // For each response: the time of the first bin, and then the bins.
    module.def("impulse_responses",
               [](const py::buffer& responses, size_t frequencies, double stepS, bool flat) {
                   const auto transform = flat ? ToFlatImpulseResponse : ToImpulseResponse;
                   const auto describe = [=](const Response& response, std::vector<double>& out) {
                       const ImpulseResponse h = transform(response, stepS);
                       out.push_back(h.startS);
                       out.insert(out.end(), h.gains.begin(), h.gains.end());
                   };
                   return DescribeResponses(responses, frequencies, describe);
               });
    // For each response: the mean delay, the spread and the bandwidth; a spread or a bandwidth of
    // -1 says that there is none.
    module.def("statistics", [](const py::buffer& responses, const py::buffer& hz, double stepS) {
        const auto frequenciesHz = CopyBuffer<double>(hz);
        const auto describe = [=](const Response& response, std::vector<double>& out) {
            const DelayStatistics delays = GetDelayStatistics(ToImpulseResponse(response, stepS))
                                               .value_or(DelayStatistics{0, -1});
            const double bandwidthHz = Bandwidth3DbHz(response, frequenciesHz).value_or(-1);
            out.insert(out.end(), {delays.meanS, delays.rmsSpreadS, bandwidthHz});
        };
        return DescribeResponses(responses, frequenciesHz.size(), describe);
    });
}

} // namespace
} // namespace ns3::optical

PYBIND11_MODULE(_engine, module)
{
    using namespace ns3::optical;
    module.attr("version") = OPTICAL_INDOOR_VERSION;
    PrepareBackground(module);
    py::class_<Doubles>(module, "Doubles", py::buffer_protocol(), py::module_local())
        .def_buffer([](Doubles& doubles) {
            return py::buffer_info(doubles.data.get(), static_cast<py::ssize_t>(doubles.size));
        });
    BindScene(module);
    BindSolver(module);
    BindPoses(module);
    BindTime(module);
}
