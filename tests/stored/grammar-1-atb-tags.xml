<?xml version="1.0" encoding="UTF-8"?>
<grammar version="1" sentences="7" words="15">
  <settings granularity="coarse" tagset="atb" keep="" drop-empty="false" types="constituency obligation uniqueness requirement linearity adjacency exclusion" min-support="1" min-confidence="0.99" min-rule-count="1"/>
  <root category="S" count="7"/>
  <tag category="EMPHATIC_PARTICLE" count="1"/>
  <tag category="JUS+IV3MS+IV+IVSUFF_MOOD:J" count="1"/>
  <tag category="NON_ALPHABETIC" count="1"/>
  <tag category="NOUN" count="6"/>
  <tag category="PV" count="3"/>
  <tag category="PV+PVSUFF_3MS" count="1"/>
  <tag category="VERB" count="2"/>
  <category name="NP" phrases="7">
    <property type="constituency" values="NON_ALPHABETIC NOUN" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="uniqueness" a="NON_ALPHABETIC" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="uniqueness" a="NOUN" support="6" exceptions="0" confidence="1" weight="0.857143" strong="true"/>
    <property type="exclusion" a="NON_ALPHABETIC" b="NOUN" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <production children="NOUN" count="6" probability="0.857143"/>
    <production children="NON_ALPHABETIC" count="1" probability="0.142857"/>
  </category>
  <category name="PRT" phrases="1">
    <property type="constituency" values="EMPHATIC_PARTICLE" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="obligation" a="EMPHATIC_PARTICLE" support="1" exceptions="0" confidence="1" weight="1"/>
    <property type="uniqueness" a="EMPHATIC_PARTICLE" support="1" exceptions="0" confidence="1" weight="1"/>
    <production children="EMPHATIC_PARTICLE" count="1" probability="1"/>
  </category>
  <category name="S" phrases="7">
    <property type="constituency" values="PRT VP" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="obligation" a="VP" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="uniqueness" a="PRT" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="uniqueness" a="VP" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="requirement" a="PRT" b="VP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="linearity" a="PRT" b="VP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="adjacency" a="PRT" b="VP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <production children="VP" count="6" probability="0.857143"/>
    <production children="PRT VP" count="1" probability="0.142857"/>
  </category>
  <category name="VP" phrases="7">
    <property type="constituency" values="JUS+IV3MS+IV+IVSUFF_MOOD:J NP PV PV+PVSUFF_3MS VERB" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="obligation" a="NP" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="uniqueness" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="uniqueness" a="NP" support="7" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="uniqueness" a="PV" support="3" exceptions="0" confidence="1" weight="0.428571"/>
    <property type="uniqueness" a="PV+PVSUFF_3MS" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="uniqueness" a="VERB" support="2" exceptions="0" confidence="1" weight="0.285714"/>
    <property type="requirement" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="NP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="requirement" a="PV" b="NP" support="3" exceptions="0" confidence="1" weight="0.428571"/>
    <property type="requirement" a="PV+PVSUFF_3MS" b="NP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="requirement" a="VERB" b="NP" support="2" exceptions="0" confidence="1" weight="0.285714"/>
    <property type="linearity" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="NP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="linearity" a="PV" b="NP" support="3" exceptions="0" confidence="1" weight="0.428571"/>
    <property type="linearity" a="PV+PVSUFF_3MS" b="NP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="linearity" a="VERB" b="NP" support="2" exceptions="0" confidence="1" weight="0.285714"/>
    <property type="adjacency" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="NP" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="adjacency" a="NP" b="PV" support="3" exceptions="0" confidence="1" weight="0.428571"/>
    <property type="adjacency" a="NP" b="PV+PVSUFF_3MS" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="adjacency" a="NP" b="VERB" support="2" exceptions="0" confidence="1" weight="0.285714"/>
    <property type="exclusion" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="PV" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="exclusion" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="PV+PVSUFF_3MS" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="exclusion" a="JUS+IV3MS+IV+IVSUFF_MOOD:J" b="VERB" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="exclusion" a="PV" b="PV+PVSUFF_3MS" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <property type="exclusion" a="PV" b="VERB" support="2" exceptions="0" confidence="1" weight="0.285714"/>
    <property type="exclusion" a="PV+PVSUFF_3MS" b="VERB" support="1" exceptions="0" confidence="1" weight="0.142857"/>
    <production children="PV NP" count="3" probability="0.428571"/>
    <production children="VERB NP" count="2" probability="0.285714"/>
    <production children="JUS+IV3MS+IV+IVSUFF_MOOD:J NP" count="1" probability="0.142857"/>
    <production children="PV+PVSUFF_3MS NP" count="1" probability="0.142857"/>
  </category>
</grammar>
