<?xml version="1.0" encoding="UTF-8"?>
<grammar version="1" sentences="24" words="193">
  <settings granularity="coarse" tagset="dependencies" revision="3" keep="" drop-empty="false" types="linearity agreement" min-support="1" min-confidence="0.99" min-rule-count="1"/>
  <head category="ADJ" side="left" values="HEAD"/>
  <head category="ADP" side="left" values="HEAD"/>
  <head category="DET" side="left" values="HEAD"/>
  <head category="NOUN" side="left" values="HEAD"/>
  <head category="PUNCT" side="left" values="HEAD"/>
  <head category="VERB" side="left" values="HEAD"/>
  <root category="VERB" count="24"/>
  <tag category="HEAD" count="193"/>
  <tag category="amod" count="40"/>
  <tag category="case" count="3"/>
  <tag category="det" count="51"/>
  <tag category="nsubj" count="24"/>
  <tag category="obj" count="24"/>
  <tag category="obl" count="3"/>
  <tag category="punct" count="24"/>
  <category name="ADJ" phrases="40">
    <production children="HEAD" count="40" probability="1"/>
  </category>
  <category name="ADP" phrases="3">
    <production children="HEAD" count="3" probability="1"/>
  </category>
  <category name="DET" phrases="51">
    <production children="HEAD" count="51" probability="1"/>
  </category>
  <category name="NOUN" phrases="51">
    <property type="linearity" a="case" b="HEAD" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property type="linearity" a="case" b="amod" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property type="linearity" a="case" b="det" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property type="linearity" a="det" b="HEAD" support="51" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="det" b="amod" support="38" exceptions="0" confidence="1" weight="0.745098" strong="true"/>
    <property type="agreement" a="amod" b="NOUN" values="gender number" support="38" exceptions="0" confidence="1" weight="0.745098" strong="true"/>
    <property type="agreement" a="det" b="NOUN" values="gender number" support="51" exceptions="0" confidence="1" weight="1" strong="true"/>
    <production children="det amod HEAD" count="18" probability="0.352941"/>
    <production children="det HEAD amod" count="15" probability="0.294118"/>
    <production children="det HEAD" count="13" probability="0.254902"/>
    <production children="case det HEAD amod" count="2" probability="0.0392157"/>
    <production children="det amod HEAD amod" count="2" probability="0.0392157"/>
    <production children="case det amod HEAD" count="1" probability="0.0196078"/>
  </category>
  <category name="PUNCT" phrases="24">
    <production children="HEAD" count="24" probability="1"/>
  </category>
  <category name="VERB" phrases="24">
    <property type="linearity" a="HEAD" b="obj" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="HEAD" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property type="linearity" a="HEAD" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="nsubj" b="HEAD" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="nsubj" b="obj" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="nsubj" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property type="linearity" a="nsubj" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="obj" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property type="linearity" a="obj" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property type="linearity" a="obl" b="punct" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property type="agreement" a="nsubj" b="VERB" values="number" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <production children="nsubj HEAD obj punct" count="21" probability="0.875"/>
    <production children="nsubj HEAD obj obl punct" count="3" probability="0.125"/>
  </category>
</grammar>
