"""Exudyn integrates the same machines through time, from rest, knowing nothing of our motion."""

import math

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.kinematics.balance import with_mount
from mechdesk.kinematics.dynamics import inverse_dynamics
from mechdesk.model import GROUND
from tests.classics import bars, geared_five_bar, slider_crank
from tests.loaded import burdened

exudyn = pytest.importorskip("exudyn")
items = pytest.importorskip("exudyn.itemInterface")

RATE = 4 * math.pi
STEPS = 3600
"""To a second. The crank takes one second and one turn to reach its speed."""


def crank_angle(system, time, item, offset):
    if time > 1:
        return RATE * (time - 0.5)
    return RATE * (time**6 - 3 * time**5 + 2.5 * time**4)


def metres(z):
    return [z.real / 1000, z.imag / 1000, 0]


def integrated(linkage):
    """The drive's torque and each pin's force, at every degree of the third turn."""
    loading, container = linkage.loading, exudyn.SystemContainer()
    system = container.AddSystem()
    bodies, nodes, centres = {GROUND: system.AddObject(items.ObjectGround())}, {}, {GROUND: 0j}
    still = system.AddNode(items.NodePointGround())
    still = system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=still, coordinate=0))

    def point(link, z):
        place = metres(z - centres[link])
        return system.AddMarker(items.MarkerBodyRigid(bodyNumber=bodies[link], localPosition=place))

    def turn(link):
        return system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=nodes[link], coordinate=2))

    def force(link, z, vector):
        vector = [vector.real, vector.imag, 0]
        system.AddLoad(items.LoadForceVector(markerNumber=point(link, z), loadVector=vector))

    def sensed(joint, kind=exudyn.OutputVariableType.Force):
        sensor = items.SensorObject(objectNumber=system.AddObject(joint), outputVariableType=kind)
        sensor.storeInternal, sensor.writeToFile = True, False
        return system.AddSensor(sensor)

    for link, mass in loading.masses.items():
        centres[link] = mass.centre
        nodes[link] = system.AddNode(
            items.NodeRigidBody2D(referenceCoordinates=metres(mass.centre))
        )
        body = items.ObjectRigidBody2D(
            mass=mass.mass_kg, inertia=mass.inertia_kg_m2, nodeNumber=nodes[link]
        )
        bodies[link] = system.AddObject(body)
        force(link, mass.centre, mass.mass_kg * loading.gravity)
    for load in loading.loads:
        force(load.link, load.at, load.force_n)
        system.AddLoad(items.LoadCoordinate(markerNumber=turn(load.link), load=load.moment_nm))
    for spring in loading.springs:
        system.AddObject(
            items.ObjectConnectorSpringDamper(
                markerNumbers=[
                    point(linkage.owners[j][0], linkage.joints[j]) for j in spring.joints
                ],
                referenceLength=linkage.length(*spring.joints) / 1000,
                stiffness=spring.rate_n_per_m,
                force=-spring.force_n,
            )
        )
    sensors = {}
    for joint in linkage.pins:
        ends = [point(link, linkage.joints[joint]) for link in linkage.owners[joint]]
        if len(ends) == 2:
            sensors[joint] = sensed(
                items.ObjectJointGeneric(markerNumbers=ends, constrainedAxes=[1, 1, 0, 0, 0, 0]),
                exudyn.OutputVariableType.ForceLocal,
            )
        else:  # it slides along the x axis
            ends.append(point(GROUND, linkage.joints[joint]))
            across = items.ObjectJointGeneric(
                markerNumbers=ends[::-1], constrainedAxes=[0, 1, 0, 0, 0, 0]
            )
            sensors[joint] = sensed(across, exudyn.OutputVariableType.ForceLocal)
    for gear in linkage.gears:
        turns = [turn(link) for link in gear.links[::-1]]
        system.AddObject(items.ObjectConnectorCoordinate(markerNumbers=turns, factor1=gear.ratio))
    drive = [still, turn(linkage.drive.link)]
    motor = sensed(
        items.ObjectConnectorCoordinate(markerNumbers=drive, offsetUserFunction=crank_angle)
    )
    system.Assemble()
    settings = exudyn.SimulationSettings()
    settings.timeIntegration.numberOfSteps, settings.timeIntegration.endTime = 2 * STEPS, 2
    settings.timeIntegration.generalizedAlpha.spectralRadius = 0.6
    settings.solution.file.write = False
    settings.solution.sensors.writePeriod = 0
    exudyn.SolveDynamic(system, settings)

    def read(sensor):
        return system.GetSensorStoredData(sensor)[3 * STEPS // 2 :: STEPS // 720, 1:]

    pins = {j: np.linalg.norm(read(each), axis=1) for j, each in sensors.items()}
    return -read(motor)[:, 0], pins


@pytest.mark.parametrize(
    "plain",
    [bars(100, 40, 120, 80), with_mount(slider_crank(), 100 + 30j, "rod")[0], geared_five_bar()],
)
def test_torque_and_pin_forces_agree_with_exudyn(plain):
    linkage = burdened(plain, np.random.default_rng(3))
    torque, pins = integrated(linkage)
    found = inverse_dynamics(simulate(linkage), linkage.loading.masses, RATE)
    assert found.effort == pytest.approx(torque, abs=1e-4 * abs(torque).max())
    for joint, force in pins.items():
        # Exudyn's spring is on the pin's first link, so its joint carries what the other does.
        ours = abs(found.on_holes[linkage.owners[joint][-1], joint])
        assert ours == pytest.approx(force, abs=1e-4 * force.max()), joint
