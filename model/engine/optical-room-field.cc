// SPDX-License-Identifier: GPL-2.0-only

#include "field.h"

namespace ns3::optical
{

std::unique_ptr<Field>
Field::Make(const Scene& scene, const Plan& plan)
{
    // Without reflections all models agree, and this one needs no mesh.
    const bool meshless = plan.settings.coupling == Coupling::JUNGNICKEL || !plan.Reaches(1);
    return meshless ? MakeJungnickelField(scene, plan) : MakePatchField(scene, plan);
}

std::shared_ptr<const RoomField>
RoomField::Solve(const Scene& scene, const FieldSettings& settings)
{
    Validate(scene);
    Plan plan(settings.solver,
              ChooseGrid(scene, settings.maxFrequencyHz, settings.solver.accuracy));
    plan.open = true;
    plan.freePairs = settings.freePairs;
    plan.viewRays = plan.recipe.freeViewRays;
    return Field::Make(scene, plan);
}

} // namespace ns3::optical
