<?xml version="1.0"?>
<!DOCTYPE suppressions PUBLIC "-//Checkstyle//DTD SuppressionFilter Configuration 1.2//EN"
  "https://checkstyle.org/dtds/suppressions_1_2.dtd">
<!-- Departures from Google's style. -->
<suppressions>
  <!-- FF1 is the standard's name. -->
  <suppress checks="AbbreviationAsWordInName" files="FF1(Test)?\.java"/>
</suppressions>
