<?xml version="1.0" encoding="UTF-8"?>
<grammar version="1" sentences="2" words="12">
  <settings granularity="coarse" tagset="other" keep="" drop-empty="false" types="constituency obligation uniqueness requirement linearity adjacency exclusion" min-support="1" min-confidence="0.99" min-rule-count="1"/>
  <root category="$.:" count="2"/>
  <root category="SIMPX:" count="2"/>
  <tag category="$.:" count="2"/>
  <tag category="APPR:" count="1"/>
  <tag category="ART:" count="3"/>
  <tag category="NE:HD" count="1"/>
  <tag category="NN:HD" count="3"/>
  <tag category="VVFIN:HD" count="2"/>
  <category name="LK:" phrases="2">
    <property type="constituency" values="VXFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="VXFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="VXFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <production children="VXFIN:HD" count="2" probability="1"/>
  </category>
  <category name="MF:" phrases="2">
    <property type="constituency" values="NX:OA PX:V" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NX:OA" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <property type="uniqueness" a="PX:V" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <property type="exclusion" a="NX:OA" b="PX:V" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <production children="NX:OA" count="1" probability="0.5"/>
    <production children="PX:V" count="1" probability="0.5"/>
  </category>
  <category name="NX" phrases="1">
    <property type="constituency" values="NE:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NE:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NE:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="NE:HD" count="1" probability="1"/>
  </category>
  <category name="NX:HD" phrases="1">
    <property type="constituency" values="ART: NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="NN:HD" b="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="ART: NN:HD" count="1" probability="1"/>
  </category>
  <category name="NX:OA" phrases="1">
    <property type="constituency" values="ART: NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="NN:HD" b="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="ART: NN:HD" count="1" probability="1"/>
  </category>
  <category name="NX:ON" phrases="1">
    <property type="constituency" values="ART: NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="NN:HD" b="ART:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="ART:" b="NN:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="ART: NN:HD" count="1" probability="1"/>
  </category>
  <category name="PX:V" phrases="1">
    <property type="constituency" values="APPR: NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="APPR:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="APPR:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="APPR:" b="NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="NX:HD" b="APPR:" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="APPR:" b="NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="APPR:" b="NX:HD" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="APPR: NX:HD" count="1" probability="1"/>
  </category>
  <category name="SIMPX:" phrases="2">
    <property type="constituency" values="LK: MF: VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="LK:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="LK:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="LK:" b="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="LK:" b="VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="MF:" b="LK:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="MF:" b="VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="VF:" b="LK:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="requirement" a="VF:" b="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="LK:" b="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="VF:" b="LK:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="linearity" a="VF:" b="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="LK:" b="MF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="adjacency" a="LK:" b="VF:" support="2" exceptions="0" confidence="1" weight="1"/>
    <production children="VF: LK: MF:" count="2" probability="1"/>
  </category>
  <category name="VF:" phrases="2">
    <property type="constituency" values="NX NX:ON" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="NX" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <property type="uniqueness" a="NX:ON" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <property type="exclusion" a="NX" b="NX:ON" support="1" exceptions="0" confidence="1" weight="0.5"/>
    <production children="NX" count="1" probability="0.5"/>
    <production children="NX:ON" count="1" probability="0.5"/>
  </category>
  <category name="VXFIN:HD" phrases="2">
    <property type="constituency" values="VVFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="VVFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="VVFIN:HD" support="2" exceptions="0" confidence="1" weight="1"/>
    <production children="VVFIN:HD" count="2" probability="1"/>
  </category>
</grammar>
