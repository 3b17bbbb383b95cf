# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/rawtft,gpio.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Bare TFT glass wired to GPIOs

maintainers:
  - Rawtft maintainers <maintainers@users.noreply.rawtft.example>

description:
  The GPIOs that carry the data and control signals of the glass described in
  rawtft,glass.yaml. An active GPIO is a high level at the chip's pin, so
  GPIO_ACTIVE_LOW stands for an inverting buffer. The pulses are short, so no
  GPIO may be behind a slow bus such as I2C.

properties:
  compatible:
    const: rawtft,gpio

  clk-gpios:
    description: The source drivers' shift clock (CLK2, CK).
    maxItems: 1

  sth-gpios:
    description:
      The start pulse into the cascade (DIO1 or DIO2, SPOI or SPIO). Of two, the
      first is for shifting right and the second for shifting left, and the one
      that is not used is left floating.
    minItems: 1
    maxItems: 2

  load-gpios:
    description: The source drivers' latch pulse (CLK1, LS).
    maxItems: 1

  pol-gpios:
    description: The polarity pin, on chips that have one.
    maxItems: 1

  polb-gpios:
    description: POL of every second chip, where the glass has rawtft,inverted-pol.
    maxItems: 1

  vcom-gpios:
    description: Selects the high level of a VCOM that toggles.
    maxItems: 1

  inv1-gpios:
    description: Inverts lanes 0 to 2, where the glass has rawtft,data-inversion.
    maxItems: 1

  inv2-gpios:
    description: Inverts lanes 3 to 5, where the glass has rawtft,data-inversion.
    maxItems: 1

  stv-gpios:
    description:
      The gate driver's start pulse. Of two, the first is for a scan from the top
      and the second for one from the bottom.
    minItems: 1
    maxItems: 2

  cpv-gpios:
    description: The gate driver's clock.
    maxItems: 1

  goe-gpios:
    description: The gate driver's output enable. High turns all rows off.
    maxItems: 1

  port:
    description: Joined to the port of the glass.
    $ref: /schemas/graph.yaml#/properties/port

patternProperties:
  '^d[0-5]-gpios$':
    description:
      One data lane, which carries one dot of 5, 6 or 8 bits, least significant
      first.
    minItems: 5
    maxItems: 8

required:
  - compatible
  - clk-gpios
  - sth-gpios
  - load-gpios
  - stv-gpios
  - cpv-gpios
  - goe-gpios
  - d0-gpios
  - d1-gpios
  - d2-gpios
  - port

allOf:
  - not:
      required:
        - pol-gpios
        - vcom-gpios

dependencies:
  d3-gpios: [d4-gpios, d5-gpios]
  d4-gpios: [d3-gpios, d5-gpios]
  d5-gpios: [d3-gpios, d4-gpios]
  inv1-gpios: [inv2-gpios]
  inv2-gpios: [inv1-gpios]
  polb-gpios: [pol-gpios]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display-controller {
        compatible = "rawtft,gpio";
        d0-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                   <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                   <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>;
        d1-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>,
                   <&gpio 8 GPIO_ACTIVE_HIGH>, <&gpio 9 GPIO_ACTIVE_HIGH>,
                   <&gpio 10 GPIO_ACTIVE_HIGH>, <&gpio 11 GPIO_ACTIVE_HIGH>;
        d2-gpios = <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                   <&gpio 14 GPIO_ACTIVE_HIGH>, <&gpio 15 GPIO_ACTIVE_HIGH>,
                   <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 17 GPIO_ACTIVE_HIGH>;
        clk-gpios = <&gpio 18 GPIO_ACTIVE_HIGH>;
        sth-gpios = <&gpio 19 GPIO_ACTIVE_HIGH>;
        load-gpios = <&gpio 20 GPIO_ACTIVE_HIGH>;
        pol-gpios = <&gpio 21 GPIO_ACTIVE_HIGH>;
        stv-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
        cpv-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        goe-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;

        port {
            endpoint {
                remote-endpoint = <&glass_in>;
            };
        };
    };
